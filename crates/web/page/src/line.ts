/** Joins the machine's serial line to a port that the user chooses. */
import { byId, setText } from "./dom.js";
import { type Bytes, type Emulator, NO_BYTES } from "./emulator.js";
import { showError } from "./messages.js";
import { type Modem, Port } from "./port.js";
import type { LineEvent } from "./protocol.js";

/** With more than this waiting for the guest, the rest is left with the browser and the system. */
const MOST_WAITING = 4096;
const POLL_MILLISECONDS = 100;
/** What a port with no modem signals is taken to give. */
const READY: Modem = { cts: true, dsr: true, dcd: true };

export class Line extends EventTarget {
  readonly #emulator: Emulator;
  readonly #button = byId("join", HTMLButtonElement);
  readonly #state = byId("port-state", HTMLElement);
  #port: Port | null = null;
  #closing = Promise.resolve();
  #modem = READY;
  #onRoom: (() => void)[] = [];
  #nextPoll = 0;

  /** Listeners hear a `change` when a port is joined or parted. */
  constructor(emulator: Emulator) {
    super();
    this.#emulator = emulator;
    this.#button.addEventListener("click", () => (this.#port ? this.part() : void this.#join()));
    if ("serial" in navigator) return;
    this.#button.disabled = true;
    this.#state.textContent = isSecureContext
      ? "This browser has no Web Serial, so it cannot reach a port. Chrome and Edge on a computer have it."
      : "Web Serial needs a page that is served over HTTPS or from this computer.";
  }

  get isJoined(): boolean {
    return this.#port !== null;
  }

  /** Passes on what the guest has done, and looks at the modem signals now and then. */
  carry(events: LineEvent[]): void {
    const port = this.#port;
    if (!port) return;
    for (const event of events) port.send(event);
    if (this.#onRoom.length > 0) this.#give(NO_BYTES);
    if (performance.now() >= this.#nextPoll) void this.#poll(port);
  }

  /** Moves the port to a machine that has just started or been restored, which then gives its settings. */
  rejoin(hasLine: boolean): void {
    if (!this.#port) return;
    if (!hasLine) return this.part();
    this.#emulator.call("line", { modem: null });
    this.#give(NO_BYTES);
  }

  part(): void {
    if (!this.#port) return;
    this.#closing = this.#port.close();
    this.#setPort(null, "No port is joined.");
    if (!this.#emulator.hasTrapped) this.#emulator.call("line", { modem: null });
  }

  async #join(): Promise<void> {
    let chosen: SerialPort;
    try {
      chosen = await navigator.serial.requestPort();
    } catch (error) {
      const isCancelled = error instanceof DOMException && error.name === "NotFoundError";
      if (isCancelled) return;
      throw error;
    }
    await this.#closing;
    const port: Port = new Port(chosen, {
      receive: (bytes) =>
        new Promise((resolve) => {
          if (this.#port !== port) return resolve();
          this.#onRoom.push(resolve);
          this.#give(bytes);
        }),
      report: (state) => {
        if (this.#port === port) setText(this.#state, state);
      },
      lose: (cause) => {
        if (this.#port !== port) return;
        showError(`The serial port was lost: ${cause}`);
        this.part();
      },
    });
    this.#modem = READY;
    this.#give(NO_BYTES);
    this.#setPort(port, "The port opens when the machine sets its rate.");
  }

  #setPort(port: Port | null, state: string): void {
    this.#port = port;
    setText(this.#state, state);
    setText(this.#button, port ? "Disconnect" : "Connect…");
    this.dispatchEvent(new Event("change"));
  }

  #give(bytes: Bytes): void {
    const { waiting } = this.#emulator.call("line", { modem: this.#modem }, bytes);
    if (waiting <= MOST_WAITING) for (const resume of this.#onRoom.splice(0)) resume();
  }

  async #poll(port: Port): Promise<void> {
    this.#nextPoll = Infinity;
    const modem = await port.modem();
    this.#nextPoll = performance.now() + POLL_MILLISECONDS;
    if (!modem || this.#port !== port) return;
    this.#modem = modem;
    this.#give(NO_BYTES);
  }
}
