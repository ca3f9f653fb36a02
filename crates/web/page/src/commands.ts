/** What the shortcuts and their buttons do. */
import { type Action, byId, onClick, openPanel, setPressed } from "./dom.js";
import type { Emulator } from "./emulator.js";
import { download } from "./files.js";
import type { Keyboard } from "./keyboard.js";
import { causeOf, notify } from "./messages.js";
import type { Pacer } from "./pacer.js";
import type { Shortcut } from "./protocol.js";
import type { Session } from "./session.js";
import type { Tube } from "./tube.js";

interface Parts {
  emulator: Emulator;
  session: Session;
  pacer: Pacer;
  tube: Tube;
  keyboard: Keyboard;
}

async function withClipboard<T>(use: (clipboard: Clipboard) => Promise<T>, advice: string): Promise<T> {
  try {
    if (!isSecureContext) throw new Error("the page is not served over HTTPS");
    return await use(navigator.clipboard);
  } catch (cause) {
    throw new Error(`The clipboard is out of reach (${causeOf(cause)}). ${advice}`, { cause });
  }
}

async function leaveFullScreen(): Promise<void> {
  if (document.fullscreenElement) await document.exitFullscreen();
}

/** Connects each button that names a command in `data-command`, and gives the commands. */
export function connectCommands({ emulator, session, pacer, tube, keyboard }: Parts): Record<Shortcut, Action> {
  const commands: Record<Shortcut, Action> = {
    help: () => leaveFullScreen().then(() => openPanel("help")),
    switches: () => leaveFullScreen().then(() => openPanel("switches")),
    fullScreen: async () => {
      await (document.fullscreenElement
        ? document.exitFullscreen()
        : byId("terminal", HTMLElement).requestFullscreen());
      keyboard.focus();
    },
    paste: async () => {
      keyboard.paste(
        await withClipboard((clipboard) => clipboard.readText(), "Press Ctrl+Shift+V on the screen instead."),
      );
    },
    copy: async () => {
      const { text } = emulator.call("describe", {});
      await withClipboard((clipboard) => clipboard.writeText(text), "Nothing was copied.");
      notify("The screen's text is copied.");
    },
    pause: () => setPressed("pause", (pacer.isPaused = !pacer.isPaused)),
    fullSpeed: () => setPressed("full-speed", (pacer.isFullSpeed = !pacer.isFullSpeed)),
    quickSave: () => session.quickSave(),
    quickRestore: () => session.quickRestore(),
    goBack: () => session.goBack(),
    screenshot: () => tube.screenshot(session.info.name).then(download),
  };

  for (const [name, action] of Object.entries(commands)) {
    document.querySelector(`[data-command=${name}]`)?.addEventListener("click", action);
  }
  byId("full-screen", HTMLElement).hidden = !document.fullscreenEnabled;
  onClick("stop-pasting", () => emulator.call("cancelTyping", {}));
  onClick("snapshot", () => download(session.snapshot()));
  return commands;
}
