/** The screen as text for a screen reader, and the status line. */
import { byId, setText } from "./dom.js";
import type { Emulator } from "./emulator.js";

const UPDATE_MILLISECONDS = 200;

export class Readout {
  readonly #emulator: Emulator;
  readonly #screen = byId("screen-text", HTMLElement);
  readonly #news = byId("screen-news", HTMLElement);
  readonly #status = byId("status", HTMLElement);
  readonly #speed = byId("speed", HTMLElement);
  readonly #stopPasting = byId("stop-pasting", HTMLButtonElement);
  #announced = "";
  #nextUpdate = 0;

  constructor(emulator: Emulator) {
    this.#emulator = emulator;
  }

  update(now: number, speed: string): void {
    if (now < this.#nextUpdate) return;
    this.#nextUpdate = now + UPDATE_MILLISECONDS;
    const { text, status, isPasting } = this.#emulator.call("describe", {});
    if (text === this.#screen.textContent) this.#announce(text);
    setText(this.#screen, text);
    setText(this.#status, status);
    setText(this.#speed, speed);
    this.#stopPasting.hidden = !isPasting;
  }

  /** Speaks the rows that are new, once the screen has come to rest. Those that have only scrolled are not. */
  #announce(text: string): void {
    if (text === this.#announced) return;
    const old = new Set(this.#announced.split("\n"));
    const news = text.split("\n").filter((line) => line.trim() && !old.has(line));
    this.#announced = text;
    setText(this.#news, news.join("\n"));
  }
}
