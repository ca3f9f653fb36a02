/** The picture: the emulator composes it at the canvas's own size, and this copies the rows that change. */
import { byId } from "./dom.js";
import type { Emulator } from "./emulator.js";
import type { NamedBytes } from "./files.js";
import type { Calls } from "./protocol.js";

/** Beyond this, composing costs more than the eye gains. */
const MOST_WIDTH = 1800;
const LEAST_WIDTH = 320;

function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext("2d", { alpha: false });
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  return context;
}

export class Tube {
  readonly #emulator: Emulator;
  readonly #canvas = byId("picture", HTMLCanvasElement);
  readonly #context = contextOf(this.#canvas);
  readonly #phosphor = byId("phosphor", HTMLSelectElement);
  readonly #sharp = byId("sharp", HTMLInputElement);
  #isLookStale = true;

  constructor(emulator: Emulator) {
    this.#emulator = emulator;
    new ResizeObserver(() => this.invalidate()).observe(this.#canvas);
    for (const control of [this.#phosphor, this.#sharp]) control.addEventListener("change", () => this.invalidate());
    this.#canvas.addEventListener("contextrestored", () => this.invalidate());
  }

  /** Has the next picture drawn whole. */
  invalidate(): void {
    this.#isLookStale = true;
  }

  draw(now: number, isFast: boolean): void {
    if (this.#isLookStale) this.#setLook();
    const [{ top, rows }, bytes] = this.#emulator.callForBytes("show", { now, isFast });
    if (rows === 0) return;
    this.#context.putImageData(new ImageData(new Uint8ClampedArray(bytes.buffer), this.#canvas.width, rows), 0, top);
  }

  /** One pixel a dot, as the command's `screenshot` gives. */
  async screenshot(machine: string): Promise<NamedBytes> {
    const [{ width, height }, dots] = this.#emulator.callForBytes("dots", {});
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    contextOf(canvas).putImageData(new ImageData(new Uint8ClampedArray(dots.buffer), width, height), 0, 0);
    const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
    if (!png) throw new Error("This browser could not make the screenshot.");
    return { name: `${machine}.png`, bytes: new Uint8Array(await png.arrayBuffer()) };
  }

  #setLook(): void {
    this.#isLookStale = false;
    const width = Math.min(Math.max(Math.round(this.#canvas.clientWidth * devicePixelRatio), LEAST_WIDTH), MOST_WIDTH);
    const height = Math.round((width * 3) / 4);
    const phosphor = this.#phosphor.value as Calls["look"][0]["phosphor"];
    Object.assign(this.#canvas, { width, height });
    this.#emulator.call("look", { width, height, phosphor, isSharp: this.#sharp.checked });
    document.body.dataset.phosphor = phosphor;
  }
}
