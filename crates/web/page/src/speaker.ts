/** Plays the machine's sound, piece after piece, a little behind the picture. */
import { byId } from "./dom.js";
import type { Bytes } from "./emulator.js";

const SAMPLE_RATE = 48_000;
/** Enough to ride out a late frame. */
const LEAD_SECONDS = 0.06;
/** The sound card's clock is not the wall clock, so the lag could otherwise grow without end. */
const MOST_LEAD_SECONDS = 0.3;

export class Speaker {
  readonly #mute = byId("mute", HTMLInputElement);
  #context: AudioContext | null = null;
  /** Where the next piece starts, in samples, so that pieces join exactly. */
  #next = 0;

  constructor() {
    // A browser allows sound only after a gesture.
    for (const gesture of ["keydown", "click"]) addEventListener(gesture, () => this.#wake(), { capture: true });
  }

  get isListening(): boolean {
    return !this.#mute.checked && this.#context?.state === "running";
  }

  play(bytes: Bytes): void {
    const context = this.#context;
    const samples = new Int16Array(bytes.buffer);
    if (!context || samples.length === 0) return;
    const lead = this.#next / SAMPLE_RATE - context.currentTime;
    if (lead > MOST_LEAD_SECONDS) return;
    if (lead <= 0) this.#next = Math.round((context.currentTime + LEAD_SECONDS) * SAMPLE_RATE);

    if (samples.some((sample) => sample !== 0)) {
      const buffer = new AudioBuffer({ length: samples.length, sampleRate: SAMPLE_RATE });
      buffer.copyToChannel(
        Float32Array.from(samples, (sample) => sample / 0x8000),
        0,
      );
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(context.destination);
      source.start(this.#next / SAMPLE_RATE);
    }
    this.#next += samples.length;
  }

  #wake(): void {
    if (!("AudioContext" in window)) return;
    this.#context ??= new AudioContext({ sampleRate: SAMPLE_RATE });
    if (this.#context.state !== "running") void this.#context.resume();
  }
}
