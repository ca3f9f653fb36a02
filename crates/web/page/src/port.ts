/** A Web Serial port that follows the guest's settings. It can change its rate or framing only by being opened again. */
import type { Bytes } from "./emulator.js";
import { causeOf, notify, showError } from "./messages.js";
import type { Calls, LineEvent, LineSettings } from "./protocol.js";

export type Modem = NonNullable<Calls["line"][0]["modem"]>;

export interface Listener {
  /** No more is read until the promise is kept. */
  receive(bytes: Bytes): Promise<void>;
  /** The port has opened, closed or failed to open. */
  report(state: string): void;
  lose(cause: string): void;
}

const BREAK_MILLISECONDS = 250;
/** After these the port has a new stream, and reading goes on. */
const LINE_ERRORS = ["BreakError", "BufferOverrunError", "FramingError", "ParityError"];

function optionsFor(port: NonNullable<LineSettings["port"]>) {
  return { ...port, baudRate: Math.round(port.baudRate), stopBits: Math.ceil(port.stopBits) };
}

function describe({ baudRate, dataBits, parity, stopBits }: ReturnType<typeof optionsFor>): string {
  return `${baudRate} ${dataBits}${parity.charAt(0).toUpperCase()}${stopBits}`;
}

export class Port {
  readonly #port: SerialPort;
  readonly #listener: Listener;
  /** Everything is done in order, so bytes leave at the rate at which the guest sent them. */
  #queue = Promise.resolve();
  /** The rate and framing last asked for, whether or not the port took them. */
  #wanted: string | null = null;
  #open: { writer: WritableStreamDefaultWriter<Uint8Array>; stop: AbortController; reading: Promise<void> } | null =
    null;
  #hasSignals = true;

  constructor(port: SerialPort, listener: Listener) {
    this.#port = port;
    this.#listener = listener;
  }

  send(event: LineEvent): void {
    this.#queue = this.#queue
      .then(() => this.#perform(event))
      .catch((error: unknown) => this.#listener.lose(causeOf(error)));
  }

  /** Closes it, after all that has been sent. */
  close(): Promise<void> {
    return (this.#queue = this.#queue.then(() => this.#close()));
  }

  /** Null while it is closed, or if it has no such signals. */
  async modem(): Promise<Modem | null> {
    const signals = this.#open && (await this.#port.getSignals().catch(() => null));
    return signals && { cts: signals.clearToSend, dsr: signals.dataSetReady, dcd: signals.dataCarrierDetect };
  }

  async #perform(event: LineEvent): Promise<void> {
    if (event === "break") {
      await this.#signal({ break: true });
      await new Promise((resolve) => setTimeout(resolve, BREAK_MILLISECONDS));
      await this.#signal({ break: false });
    } else if ("bytes" in event) {
      await this.#open?.writer.write(Uint8Array.from(event.bytes));
    } else {
      const { port, requestToSend, dataTerminalReady } = event.settings;
      if (port) await this.#reopen(optionsFor(port));
      await this.#signal({ requestToSend, dataTerminalReady });
    }
  }

  async #signal(signals: SerialOutputSignals): Promise<void> {
    if (!this.#open) return;
    try {
      await this.#port.setSignals(signals);
    } catch (error) {
      if (this.#hasSignals) notify(`The port cannot set RTS, DTR or a break: ${causeOf(error)}`);
      this.#hasSignals = false;
    }
  }

  async #reopen(options: ReturnType<typeof optionsFor>): Promise<void> {
    const wanted = describe(options);
    if (wanted === this.#wanted) return;
    this.#wanted = wanted;
    await this.#close();
    try {
      await this.#port.open(options as SerialOptions);
    } catch (error) {
      // It stays joined, as the guest's next settings may suit it.
      showError(`The port would not open at ${wanted}: ${causeOf(error)}`);
      this.#listener.report(`The port would not open at ${wanted}.`);
      return;
    }
    if (!this.#port.writable) throw new Error("it cannot be written to");
    const stop = new AbortController();
    this.#open = { writer: this.#port.writable.getWriter(), stop, reading: this.#read(stop.signal) };
    this.#listener.report(`The port is open at ${wanted}.`);
  }

  async #read(stop: AbortSignal): Promise<void> {
    let cancel = (): void => undefined;
    stop.addEventListener("abort", () => cancel());
    const isStopped = () => stop.aborted;
    while (!isStopped() && this.#port.readable) {
      const reader = this.#port.readable.getReader();
      try {
        for (;;) {
          cancel = () => void reader.cancel().catch(() => undefined);
          const { value } = await reader.read();
          if (!value) return;
          await new Promise<void>((resolve, reject) => {
            cancel = resolve;
            this.#listener.receive(value.slice()).then(resolve, reject);
            if (isStopped()) resolve();
          });
          if (isStopped()) return;
        }
      } catch (error) {
        if (!(error instanceof Error && LINE_ERRORS.includes(error.name))) return this.#listener.lose(causeOf(error));
        notify(`The port reports: ${error.message}`);
      } finally {
        reader.releaseLock();
      }
    }
  }

  async #close(): Promise<void> {
    const open = this.#open;
    if (!open) return;
    this.#open = null;
    // Closing the writer waits for its bytes to leave. Either step fails if the device has gone, which reading reports.
    await open.writer.close().catch(() => undefined);
    open.writer.releaseLock();
    open.stop.abort();
    await open.reading;
    await this.#port.close().catch(() => undefined);
  }
}
