import assert from "node:assert/strict";
import { test } from "node:test";
import { PNG } from "pngjs";
import { assemble, headless, put, take } from "./command.js";
import { eventually, type Visit, visit } from "./visit.js";

/** The sum of each of red, green and blue over the canvas. */
function light({ page }: Visit): Promise<number[]> {
  return page.locator("#picture").evaluate((canvas: HTMLCanvasElement) => {
    const pixels = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    const sums = [0, 0, 0, 0];
    pixels.forEach((value, index) => (sums[index % 4] = (sums[index % 4] ?? 0) + value));
    return sums.slice(0, 3);
  });
}

/** What each machine needs before it shows its own keys. */
const LOCAL: Record<string, (at: Visit) => Promise<void>> = {
  sol20: (at) => at.shows(/>/),
  bell: (at) => at.set("local", "on"),
  "bell-matrix": (at) => at.set("local", "on"),
  th6416: (at) => at.set("duplex", "half"),
  tvt1: () => Promise.resolve(),
  "tvt-utility": (at) => at.page.keyboard.press("F6"),
  async vt100(at) {
    await at.says("#status", /9600/);
    await at.page.keyboard.press("F6");
    await at.shows(/SET-UP/);
    await at.type("4");
    await at.says("#status", /local/i);
    await at.page.keyboard.press("F6");
  },
};

test("every machine that has our firmware starts, and shows what is typed", async (t) => {
  const at = await visit(t);
  const ready = at.page.locator('optgroup[label="Ready to run"] option');
  const names = await ready.evaluateAll((options: HTMLOptionElement[]) => options.map(({ value }) => value));
  assert.deepEqual(names.toSorted(), [...Object.keys(LOCAL), "tvt-color"].toSorted());
  for (const [name, goLocal] of Object.entries(LOCAL)) {
    await at.page.selectOption("#machine", name);
    await at.says("#status", new RegExp(`^${name} `));
    await goLocal(at);
    await at.type("HELLO");
    await at.shows(/HELLO/);
    assert.notDeepEqual(await light(at), [0, 0, 0], name);
  }
});

test("the colour display draws what is typed", async (t) => {
  const at = await visit(t, "?machine=tvt-color");
  const total = async () => (await light(at)).reduce((sum, each) => sum + each);
  const picture = await total();
  await at.page.keyboard.press("F3");
  await eventually(async () => assert.ok((await total()) < picture / 10));
  const cleared = await total();
  await at.type("????????????????");
  await eventually(async () => assert.ok((await total()) > cleared));
});

test("the dots equal the command's screenshot, and the phosphor colours them", async (t) => {
  headless(["sol20"], "expect >", "type DU C000 C07F\\r", "wait 2s", "screenshot dump.png");
  const at = await visit(t);
  await at.shows(/>/);
  await at.type("DU C000 C07F\n");
  await at.shows(/C070.*\n+>/);
  const ours = PNG.sync.read(
    (await at.download(() => at.page.getByRole("button", { name: "Screenshot" }).click())).buffer,
  );
  const theirs = PNG.sync.read(take("dump.png").buffer);
  assert.deepEqual([ours.width, ours.height], [theirs.width, theirs.height]);
  assert.ok(ours.data.equals(theirs.data));

  const brightest = async () => {
    const sums = await light(at);
    return ["red", "green", "blue"][sums.indexOf(Math.max(...sums))];
  };
  assert.equal(await brightest(), "green");
  await (await at.panel("look")).getByLabel("Phosphor").selectOption("amber");
  await at.reload();
  await at.shows(/>/);
  assert.equal(await brightest(), "red");
});

test("snapshots pass both ways", async (t) => {
  headless(["bell", "--set", "local=on"], "wait 1s", "type from the command", "wait 1s", "save there.snap");
  const at = await visit(t);
  await at.choose(take("there.snap"));
  await at.shows(/from the command/);
  assert.equal(new URL(at.page.url()).search, "?machine=bell&local=on");
  await at.type(" and back");
  await at.shows(/and back/);
  await at.panel("snapshots");
  const back = await at.download(() => at.page.click("#snapshot"));
  assert.match(headless([put(back)], "screen"), /from the command and back/);
});

test("a link sets switches, and the address follows them", async (t) => {
  const at = await visit(t, "?machine=bell&baud=1200&colour=red");
  await at.fails(/bell has no switch setting colour=red/);
  await at.says("#status", /^bell .*1200/);
  await at.set("baud", "9600");
  await at.page.focus("#keyboard");
  await at.page.keyboard.press("F6");
  await at.page.waitForURL(/\?machine=bell&local=on$/);

  await at.go("?machine=eniac");
  await at.fails(/eniac/);
  await at.says("#status", /^sol20/);
});

test("a machine that needs a ROM says so, and keeps one until it is forgotten", async (t) => {
  const at = await visit(t, "?machine=vdm1");
  await at.says("#hint", /needs ROMs/);
  const rom = assemble("ok.bin", " org 0c000h\n xra a\n out 0c8h\n lxi h,'KO'\n shld 0cc00h\nend1: jmp end1\n");
  await at.choose(rom, () => at.click("roms", "program", "Fit"));
  await at.shows(/^OK/);
  await at.reload();
  await at.shows(/^OK/);
  await at.click("roms", "ok.bin", "Forget");
  await at.reload();
  await at.says("#hint", /needs ROMs/);
});

test("a description and its base open together in any order, and are listed after a reload", async (t) => {
  const at = await visit(t);
  const description = (name: string, base: string) => ({
    name: `${name}.toml`,
    buffer: Buffer.from(`format = 1\nextends = "${base}"\ntitle = "Sol called ${name}"\n`),
  });
  await at.drop(description("mine", "base.toml"), description("base", "sol20"));
  await at.says("#status", /^base /);
  await at.go("?machine=mine");
  await at.says("#machine option:checked", /Sol called mine/);
  await at.shows(/>/);
});
