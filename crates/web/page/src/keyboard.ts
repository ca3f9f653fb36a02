/**
 * Typing, through an invisible text area over the tube. Real keys go to the emulator as they are. What a phone's
 * keyboard, a dead key or an input method makes arrives as text.
 */
import { byId, onClick, setPressed } from "./dom.js";
import type { Emulator } from "./emulator.js";
import type { Shortcut } from "./protocol.js";

/** A phone reports its backspace only if there is something to delete. */
const FILLER = "\u200b";
/** Keys that only begin or continue some text. */
const COMPOSING_KEYS = ["Dead", "Process", "Unidentified"];
const MODIFIER_KEYS = ["Shift", "Control", "Alt", "AltGraph", "Meta"];
/** The code of a key that an input method has taken. Safari gives no other sign of the one that ends a composition. */
const INPUT_METHOD_KEY_CODE = 229;

export class Keyboard {
  readonly #emulator: Emulator;
  readonly #onShortcut: (shortcut: Shortcut) => void;
  readonly #area = byId("keyboard", HTMLTextAreaElement);
  /** The Ctrl button holds for one key. */
  #isControlLatched = false;

  constructor(emulator: Emulator, onShortcut: (shortcut: Shortcut) => void) {
    this.#emulator = emulator;
    this.#onShortcut = onShortcut;
    const area = this.#area;
    this.#clear();
    area.addEventListener("keydown", (event) => this.#key(event, true));
    area.addEventListener("keyup", (event) => this.#key(event, false));
    area.addEventListener("blur", () => emulator.call("blur", {}));
    area.addEventListener("compositionend", () => this.#takeText());
    area.addEventListener("input", (event) => {
      if (!event.isComposing) this.#takeText(event.inputType);
    });
    area.addEventListener("paste", (event) => {
      event.preventDefault();
      this.paste(event.clipboardData?.getData("text/plain") ?? "");
    });

    onClick("control", () => this.#latchControl(!this.#isControlLatched));
    for (const key of ["Escape", "Tab", "Enter"]) onClick(key.toLowerCase(), () => this.#strike(key, key));
    // A click on these must not take the focus, nor put a phone's keyboard away.
    for (const id of ["keys", "toolbar"])
      byId(id, HTMLElement).addEventListener("mousedown", (event) => event.preventDefault());
  }

  focus(): void {
    this.#area.focus({ preventScroll: true });
  }

  paste(text: string): void {
    // Half of a surrogate pair is not valid in JSON.
    if (text) this.#emulator.call("paste", { text: text.replace(/\p{Surrogate}/gu, "\ufffd") });
  }

  #key(event: KeyboardEvent, isDown: boolean): void {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- see INPUT_METHOD_KEY_CODE
    const isTakenByInputMethod = event.isComposing || event.keyCode === INPUT_METHOD_KEY_CODE;
    const isComposing = isTakenByInputMethod || COMPOSING_KEYS.includes(event.key);
    const isLeaving = event.key === "Tab" && event.shiftKey;
    if ((isDown && (isComposing || isLeaving)) || this.#emulator.hasTrapped) return;
    // Windows reports AltGr as Ctrl with Alt.
    const isAltGraph = event.getModifierState("AltGraph");
    const { isTaken, shortcut } = this.#emulator.call("key", {
      isDown,
      key: event.key,
      code: event.code,
      shift: event.shiftKey,
      control: (event.ctrlKey && !isAltGraph) || (this.#isControlLatched && isDown),
      alt: event.altKey && !isAltGraph,
      meta: event.metaKey,
      repeat: event.repeat,
    });
    if (isDown && !MODIFIER_KEYS.includes(event.key)) this.#latchControl(false);
    // The browser's own paste needs no permission.
    if (shortcut === "paste") return;
    if (isTaken) event.preventDefault();
    if (shortcut) this.#onShortcut(shortcut);
  }

  #takeText(inputType = ""): void {
    const text = this.#area.value.replaceAll(FILLER, "");
    this.#clear();
    if (inputType === "deleteContentBackward") this.#strike("Backspace", "Backspace");
    else if (this.#isControlLatched && text.length === 1) this.#strike(text, "");
    else this.paste(text);
  }

  #strike(key: string, code: string): void {
    const event = { key, code, shift: false, alt: false, meta: false, repeat: false };
    this.#emulator.call("key", { ...event, isDown: true, control: this.#isControlLatched });
    this.#emulator.call("key", { ...event, isDown: false, control: false });
    this.#latchControl(false);
  }

  #latchControl(isLatched: boolean): void {
    this.#isControlLatched = isLatched;
    setPressed("control", isLatched);
  }

  #clear(): void {
    this.#area.value = FILLER;
    this.#area.setSelectionRange(FILLER.length, FILLER.length);
  }
}
