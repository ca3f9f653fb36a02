import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, visit } from "./visit.js";

test("a visitor types at once, is read the answer, and can leave the keyboard", async (t) => {
  const at = await visit(t);
  await at.says("#hint", /DU C000/);
  await at.shows(/>/);
  await at.page.keyboard.type("du c000 c00f\n");
  await at.says("#screen-news", /C000 +00/);
  assert.match(await at.page.getByRole("region", { name: "The screen's text" }).ariaSnapshot(), /DU C000 C00F/);

  const focused = () => at.page.evaluate(() => document.activeElement?.closest("[id]")?.id);
  await at.page.keyboard.press("Tab");
  assert.equal(await focused(), "keyboard");
  await at.page.keyboard.press("F1");
  assert.equal(await focused(), "help");
  await at.page.focus("#keyboard");
  await at.page.keyboard.press("Shift+Tab");
  assert.equal(await focused(), "open");
});

test("text is pasted and copied, by shortcut and by button", async (t) => {
  const at = await visit(t, "?machine=bell&local=on", { permissions: ["clipboard-read", "clipboard-write"] });
  await at.page.evaluate(() => navigator.clipboard.writeText("<once>"));
  await at.page.keyboard.press("Control+Shift+V");
  await at.shows(/^<once>\s*$/);
  await at.page.getByRole("button", { name: "Paste" }).click();
  await at.shows(/^<once><once>\s*$/);
  await at.page.keyboard.press("Control+Shift+C");
  await eventually(async () =>
    assert.match(await at.page.evaluate(() => navigator.clipboard.readText()), /^<once><once>/),
  );
});

test("it fits a phone, whose keyboard gives text and compositions", async (t) => {
  const at = await visit(t, "", { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true });
  await at.shows(/>/);
  await at.page.tap("#keyboard");
  await at.page.keyboard.insertText("DX");
  await at.shows(/>DX/);
  await at.page.evaluate(() => {
    const area = document.activeElement as HTMLTextAreaElement;
    area.value = "";
    area.dispatchEvent(new InputEvent("input", { inputType: "deleteContentBackward" }));
  });
  const devTools = await at.page.context().newCDPSession(at.page);
  await devTools.send("Input.imeSetComposition", { text: "U C", selectionStart: 3, selectionEnd: 3 });
  await devTools.send("Input.insertText", { text: "U C000" });
  await at.page.tap("#enter");
  await at.shows(/>DU C000\nC000 +00/);

  await at.page.tap("#control");
  await at.page.keyboard.insertText("k");
  await eventually(async () => assert.doesNotMatch(await at.text("#screen-text"), /C000/));
  await at.page.getByRole("button", { name: "mode" }).tap();
  await at.shows(/>/);
  await at.page.keyboard.insertText("AB");
  await at.page.getByRole("button", { name: "left" }).tap();
  await at.page.keyboard.insertText("C");
  await at.shows(/>AC/);

  for (const panel of ["switches", "media", "roms", "shortcuts"]) await at.panel(panel);
  assert.equal(await at.page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test("it pauses, and a quick save outlasts a reload", async (t) => {
  const at = await visit(t, "?machine=tvt1");
  await at.page.keyboard.press("Control+Shift+P");
  await at.says("#speed", /paused/);
  await at.page.keyboard.insertText("LATER");
  await at.page.keyboard.press("Control+Shift+S");
  await at.says("#notices", /Saved/);
  assert.doesNotMatch(await at.text("#screen-text"), /LATER/);
  await at.page.click("#pause");
  await at.shows(/LATER/);
  await at.page.keyboard.press("Control+Shift+S");
  await at.reload();
  assert.doesNotMatch(await at.text("#screen-text"), /LATER/);
  await at.page.keyboard.press("Control+Shift+R");
  await at.shows(/LATER/);
});

test("a key click sounds after a gesture, unless it is muted", async (t) => {
  const at = await visit(t, "?machine=vt100", {
    prepare: () => {
      AudioBufferSourceNode.prototype.start = () => (document.body.dataset.sounded = "yes");
    },
  });
  const hasSounded = () => at.page.evaluate(() => "sounded" in document.body.dataset);
  const mute = (await at.panel("look")).getByLabel("Mute");
  await mute.check();
  await at.page.evaluate(() => delete document.body.dataset.sounded);
  await at.says("#status", /9600/);
  await at.page.getByRole("button", { name: "setup" }).click();
  await at.shows(/SET-UP A/);
  assert.equal(await hasSounded(), false);
  await mute.uncheck();
  await at.type("5");
  await eventually(async () => assert.equal(await hasSounded(), true));
});
