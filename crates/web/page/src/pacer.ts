/** Runs the machine by the wall clock, whatever the display's rate. */
import type { Emulator } from "./emulator.js";
import type { Line } from "./line.js";
import type { Run } from "./protocol.js";
import type { Speaker } from "./speaker.js";

/** A longer gap, as after a sleep or in a hidden tab, is not made up. */
const MOST_CATCH_UP_MILLISECONDS = 500;
/** In a hurry: the emulated time between looks at the clock, and how much of a frame is spent running. */
const SLICE_MILLISECONDS = 50;
const BUSY_SHARE = 0.75;
const MOST_BUSY_MILLISECONDS = 25;
const SPEED_MILLISECONDS = 1000;

export interface Watcher {
  ran(run: Run): void;
  draw(now: number, isFast: boolean): void;
  stopped(): void;
}

export class Pacer {
  isPaused = false;
  isFullSpeed = false;
  /** Times real time, over the last second. */
  speed = 1;

  readonly #emulator: Emulator;
  readonly #speaker: Speaker;
  readonly #line: Line;
  readonly #watcher: Watcher;
  #ticker: Worker | null = null;
  #hurries = false;
  /** The wall-clock time up to which the machine has run. */
  #reached = performance.now();
  #measure = { since: this.#reached, emulated: 0 };

  constructor(emulator: Emulator, speaker: Speaker, line: Line, watcher: Watcher) {
    this.#emulator = emulator;
    this.#speaker = speaker;
    this.#line = line;
    this.#watcher = watcher;
    line.addEventListener("change", () => this.#tickWhileJoined());
  }

  start(): void {
    requestAnimationFrame(() => this.#frame());
  }

  /** The far end of a port keeps real time, so full speed waits until it is parted. */
  get #isFast(): boolean {
    return !this.isPaused && (this.#hurries || (this.isFullSpeed && !this.#line.isJoined));
  }

  #frame(): void {
    if (this.#emulator.hasTrapped) return this.#watcher.stopped();
    this.start();
    this.#advance();
    this.#watcher.draw(performance.now(), this.#isFast);
  }

  #tickWhileJoined(): void {
    this.#ticker?.terminate();
    this.#ticker = this.#line.isJoined ? new Worker(new URL("ticker.js", import.meta.url), { type: "module" }) : null;
    this.#ticker?.addEventListener("message", () => {
      if (document.hidden && !this.#emulator.hasTrapped) this.#advance();
    });
  }

  #advance(): void {
    const now = performance.now();
    this.#reached = Math.max(this.#reached, now - MOST_CATCH_UP_MILLISECONDS);
    const due = Math.floor(now - this.#reached);
    this.#reached += due;
    if (!this.isPaused && due > 0) {
      this.#run(due);
      const end = now + Math.min(due * BUSY_SHARE, MOST_BUSY_MILLISECONDS);
      while (this.#isFast && performance.now() < end) this.#run(SLICE_MILLISECONDS);
    }
    if (now - this.#measure.since >= SPEED_MILLISECONDS) {
      this.speed = this.#measure.emulated / (now - this.#measure.since);
      this.#measure = { since: now, emulated: 0 };
    }
  }

  #run(milliseconds: number): void {
    const wantsSound = this.#speaker.isListening && !this.#isFast;
    const [run, sound] = this.#emulator.callForBytes("run", { milliseconds, wantsSound });
    this.#hurries = run.hurries;
    this.#measure.emulated += milliseconds;
    this.#speaker.play(sound);
    this.#line.carry(run.line);
    this.#watcher.ran(run);
  }
}
