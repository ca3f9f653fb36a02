/** Puts the page together. */
import { showInAddress, startFromAddress } from "./address.js";
import { connectCommands } from "./commands.js";
import { byId, onClick } from "./dom.js";
import { Emulator } from "./emulator.js";
import { acceptDrops, chooseFiles, type NamedBytes } from "./files.js";
import { showHints } from "./hints.js";
import { Keyboard } from "./keyboard.js";
import { Line } from "./line.js";
import { connectMachineList } from "./machine-list.js";
import { MediaPanel } from "./media-panel.js";
import { Media, type Medium } from "./media.js";
import { causeOf, notify, showError, showUncaughtErrors } from "./messages.js";
import { Pacer } from "./pacer.js";
import { rememberPreferences } from "./preferences.js";
import { Readout } from "./readout.js";
import { connectRomPanel } from "./rom-panel.js";
import { type Kept, Session } from "./session.js";
import { Speaker } from "./speaker.js";
import { showSpecialKeys } from "./special-keys.js";
import { openDatabase, type Stored, Table } from "./store.js";
import { connectSwitchPanel } from "./switch-panel.js";
import { Tube } from "./tube.js";

async function main(): Promise<void> {
  rememberPreferences();
  const [emulator, database] = await Promise.all([Emulator.load("glasstty.wasm"), openDatabase()]);
  const media = new Media(emulator, await new Table<Medium>(database, "media").load());
  const kept = await new Table<Kept>(database, "kept").load();
  const session = new Session(emulator, media, kept, await new Table<Stored>(database, "quickSaves").load());

  const tube = new Tube(emulator);
  const readout = new Readout(emulator);
  const line = new Line(emulator);
  const mediaPanel = new MediaPanel(emulator, session, media);
  const keyboard: Keyboard = new Keyboard(emulator, (shortcut) => commands[shortcut]());
  const pacer: Pacer = new Pacer(emulator, new Speaker(), line, {
    ran({ notices, written, hasSwitched }) {
      notices.forEach(notify);
      if (written.length > 0) media.saveSoon();
      if (hasSwitched) session.refresh();
    },
    draw(now, isFast) {
      tube.draw(now, isFast);
      readout.update(now, pacer.isPaused ? "paused" : `${pacer.speed.toFixed(1)}x`);
    },
    stopped() {
      byId("speed", HTMLElement).textContent = "stopped";
      line.part();
      mediaPanel.show();
    },
  });
  const commands = connectCommands({ emulator, session, pacer, tube, keyboard });
  connectMachineList(emulator, session, () => keyboard.focus());
  connectSwitchPanel(session);
  connectRomPanel(session);

  session.addEventListener("change", () => showInAddress(session.info));
  session.addEventListener("restart", () => {
    const { info } = session;
    document.title = `${info.title} · glasstty`;
    byId("serial", HTMLElement).hidden = !info.hasLine;
    showHints(info, session.lacksRoms);
    showSpecialKeys(emulator, info);
    tube.invalidate();
    line.rejoin(info.hasLine);
  });
  line.addEventListener("change", () => keyboard.focus());

  const open = (files: NamedBytes[]) => {
    session.openAll(files);
    keyboard.focus();
  };
  acceptDrops(open);
  onClick("open", () => chooseFiles(open));

  // A phone may discard a hidden page with no more warning.
  document.addEventListener("visibilitychange", () => media.save());
  addEventListener("beforeunload", (event) => {
    media.save();
    if (media.isAtRisk) event.preventDefault();
  });

  startFromAddress(session);
  keyboard.focus();
  pacer.start();
}

showUncaughtErrors();
main().catch((error: unknown) => showError(`glasstty could not start: ${causeOf(error)}`));
