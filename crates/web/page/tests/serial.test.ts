import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";
import { installStandIn } from "./stand-in-port.js";
import { eventually, type Visit, visit } from "./visit.js";

async function joined(t: TestContext, query: string): Promise<Visit> {
  const at = await visit(t, query, { prepare: installStandIn });
  await (await at.panel("serial")).getByRole("button", { name: "Connect" }).click();
  await at.says("#port-state", /is open/);
  return at;
}

const logOf = ({ page }: Visit) => page.evaluate(() => window.standIn.log);
const receive = ({ page }: Visit, text: string) => page.evaluate((text) => window.standIn.receive(text), text);
const logs = (at: Visit, pattern: RegExp) =>
  eventually(async () => assert.match((await logOf(at)).join("\n"), pattern));

test("a port carries bytes both ways, and follows a change of rate", async (t) => {
  const at = await joined(t, "?machine=bell");
  await receive(at, "login: ");
  await at.shows(/login:/);
  await at.type("root");
  await logs(at, /sent root/);
  await at.set("baud", "1200");
  await at.says("#port-state", /open at 1200/);
  await at.type("slow");
  await receive(at, "still here");
  await at.shows(/login: still here/);
  await logs(at, /sent slow/);
  await at.page.getByRole("button", { name: "Disconnect" }).click();
  await logs(at, /close$/);
  const steps = (await logOf(at))
    .filter((step) => !step.startsWith("signals"))
    .map((step) => step.split(" ", 2).join(" "));
  assert.deepEqual(steps, ["open 9600", "sent root", "close", "open 1200", "sent slow", "close"]);
});

test("a VT100 raises DTR, sends a break, and answers from a hidden tab", async (t) => {
  const at = await joined(t, "?machine=vt100");
  await logs(at, /"dataTerminalReady":true/);
  await at.page.keyboard.press("F8");
  await logs(at, /"break":true.*\n.*"break":false/);
  await at.page.evaluate(async () => {
    const frame = requestAnimationFrame.bind(window);
    window.requestAnimationFrame = () => 0;
    await new Promise((resolve) => frame(() => frame(resolve)));
    Object.defineProperty(document, "hidden", { value: true });
  });
  await receive(at, "\x1b[5;7H\x1b[6n");
  await logs(at, /sent .*\[5;7R/);
});

test("a flood is left unread until the guest has room", async (t) => {
  const at = await joined(t, "?machine=bell&baud=110");
  await at.page.evaluate(() => {
    for (let piece = 0; piece < 100; piece += 1) window.standIn.receive("x".repeat(1000));
  });
  await at.shows(/xxx/);
  assert.equal(await at.page.evaluate(() => window.standIn.unread()), 95);
  await at.page.getByRole("button", { name: "Disconnect" }).click();
  await logs(at, /close$/);
});

test("settings that a port refuses, a line error and a lost port are all told", async (t) => {
  const at = await joined(t, "?machine=th6416");
  await at.page.selectOption("#machine", "sol20");
  await at.set("bits", "5");
  await at.fails(/would not open at 9600 5N1/);
  await at.set("bits", "7");
  await at.says("#port-state", /is open at 9600 7N1/);
  await at.type("TERM\n");
  await at.shows(/TERM/);
  await at.page.evaluate(() => window.standIn.fail("FramingError"));
  await at.says("#notices", /FramingError/);
  await receive(at, "AFTER");
  await at.shows(/AFTER/);
  await at.page.evaluate(() => window.standIn.fail("NetworkError"));
  await at.fails(/port was lost/);
  await at.says("#join", /Connect/);
});

test("a browser without Web Serial says so", async (t) => {
  const at = await visit(t, "", { prepare: () => Reflect.deleteProperty(Navigator.prototype, "serial") });
  await at.says("#port-state", /no Web Serial/);
  assert.ok(await at.page.isDisabled("#join"));
});
