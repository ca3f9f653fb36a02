import assert from "node:assert/strict";
import { test } from "node:test";
import { assemble, glasstty, headless, put, take, type TestFile } from "./command.js";
import { eventually, Visit, visit } from "./visit.js";

const records = (tape: TestFile) => glasstty("tape", "list", put(tape));

/** Records a few bytes in deck 1, and waits for the prompt. */
async function save(at: Visit, name: string): Promise<void> {
  await at.shows(/>/);
  await at.type(`SAVE ${name} C000 C00F\n`);
  await at.shows(new RegExp(`SAVE ${name} .*\\n+>`));
}

const downloadDeck = (at: Visit) => at.download(() => at.click("media", "Deck 1", "Download"));

test("the built-in tape loads, and so does one that is dropped", async (t) => {
  const at = await visit(t);
  await at.shows(/>/);
  await at.type("XEQ SNAKE\n");
  await at.shows(/SCORE/i);

  const program = assemble("hi.hex", " org 0\n lxi h,'IH'\n shld 0cff0h\nstay: jmp stay\n");
  glasstty("tape", "new", "hi.cas");
  headless(["--load", put(program), "--tape", "hi.cas"], "expect >", "type SAVE PROG 0 F\\r", "wait 20s");
  await at.drop(take("hi.cas"));
  await at.shows(/ {40}HI/);
});

test("a save outlasts a reload, and downloads", async (t) => {
  const at = await visit(t);
  await at.click("media", "Deck 1", "Blank");
  await save(at, "MINE");
  await at.reload();
  await at.shows(/>/);
  await at.type("GET MINE 100\n");
  await at.shows(/MINE +\S? +\w{4} 0010/);
  const tape = await downloadDeck(at);
  assert.equal(tape.name, "tape-1.cas");
  assert.match(records(tape), /MINE/);
});

test("a written tape goes to the shelf when a blank or a snapshot replaces it", async (t) => {
  headless(["sol20"], "expect >", "type OLD", "wait 1s", "save old.snap");
  const at = await visit(t);
  await at.click("media", "Deck 1", "Blank");
  await save(at, "ONE");
  await at.click("media", "Deck 1", "Blank");
  await save(at, "TWO");
  await at.choose(take("old.snap"));
  await at.says("#notices", /tape-2\.cas is on the shelf/);
  await at.shows(/>OLD/);
  assert.match(records(await at.download(() => at.click("media", "tape-2.cas", "Download"))), /TWO/);

  await at.reload();
  await at.click("media", "tape-1.cas", "To deck 1");
  assert.match(records(await downloadDeck(at)), /ONE/);
  at.page.once("dialog", (dialog) => void dialog.accept());
  await at.click("media", "tape-2.cas", "Delete");
  await at.reload();
  assert.equal(await at.text("#shelf"), "");
});

test("two tabs that write to one tape do not overwrite each other", async (t) => {
  const at = await visit(t);
  await at.click("media", "Deck 1", "Blank");
  const other = new Visit(await at.page.context().newPage());
  await other.go("");
  await save(other, "THERE");
  await other.go("?machine=tvt1");
  await other.page.close();
  await save(at, "HERE");
  await at.reload();
  assert.match(records(await downloadDeck(at)), /\bHERE/);
  assert.match(records(await at.download(() => at.click("media", "tape-1.cas", "Download"))), /THERE/);
});

test("a disk stays in its drive over a reload and a change of machine", async (t) => {
  glasstty("disk", "new", "work.nsi");
  const disk = take("work.nsi");
  disk.buffer.write("not quite blank", 1000);
  const at = await visit(t);
  await at.choose(disk, () => at.click("media", "Drive 2", "Insert"));
  await at.says("#places", /work\.nsi/);
  await at.page.selectOption("#machine", "bell");
  await at.reload();
  await at.page.selectOption("#machine", "sol20");
  assert.deepEqual(await at.download(() => at.click("media", "Drive 2", "Download")), disk);
});

test("the VT100's settings outlast a reload, give way to a link, and suit the command", async (t) => {
  const at = await visit(t, "?machine=vt100");
  await at.says("#status", /9600/);
  const settings = () => at.download(() => at.click("media", "Settings", "Download"));
  const before = await settings();
  await at.page.getByRole("button", { name: "setup" }).click();
  await at.shows(/SET-UP A/);
  await at.type("4");
  await at.says("#status", /local/i);
  await at.page.keyboard.press("Shift+S");
  await at.shows(/wait/i);
  await at.shows(/SET-UP A/);
  await eventually(async () => assert.notDeepEqual(await settings(), before));

  await at.reload();
  await at.says("#status", /local.*9600/i);
  assert.match(
    headless(["vt100", "--nvram", put(await settings())], "wait 3s", "type kept", "wait 1s", "screen"),
    /kept/,
  );
  await at.go("?machine=vt100&baud=1200");
  await at.says("#status", /local.*1200/i);
});

test("a failure to store is shown, and the tape can still be downloaded", async (t) => {
  const at = await visit(t, "", {
    prepare: () => {
      IDBObjectStore.prototype.put = () => {
        throw new DOMException("the disk is full", "QuotaExceededError");
      };
    },
  });
  await at.click("media", "Deck 1", "Blank");
  await save(at, "MINE");
  await at.click("media", "Deck 1", "Eject");
  await at.fails(/storage failed \(the disk is full\)/);
  assert.match(records(await at.download(() => at.click("media", "tape-1.cas", "Download"))), /MINE/);
});
