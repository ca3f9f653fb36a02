/** A stand-in for Web Serial, which refuses what a real port does. */

export interface StandIn {
  /** Each opening, closing, change of signals and run of bytes, in order. */
  log: string[];
  /** How many pieces have come from the far end and not yet been read. */
  unread(): number;
  receive(text: string): void;
  fail(name: string): void;
}

declare global {
  interface Window {
    standIn: StandIn;
  }
}

/** It runs in the page, so it can use nothing outside itself. */
export function installStandIn(): void {
  const log: string[] = [];
  let incoming: ReadableStreamDefaultController<Uint8Array>;
  const newReadable = () => new ReadableStream<Uint8Array>({ start: (it) => (incoming = it) }, { highWaterMark: 0 });
  const soon = () => new Promise((resolve) => setTimeout(resolve, 5));

  const port = {
    readable: null as ReadableStream<Uint8Array> | null,
    writable: null as WritableStream<Uint8Array> | null,
    async open({ baudRate, dataBits = 8, parity = "none", stopBits = 1 }: SerialOptions) {
      if (port.writable) throw new DOMException("it is already open", "InvalidStateError");
      if (dataBits < 7) throw new TypeError("it has only 7 or 8 data bits");
      await soon();
      log.push(`open ${baudRate} ${dataBits} ${parity} ${stopBits}`);
      port.readable = newReadable();
      port.writable = new WritableStream({
        write(bytes) {
          const earlier = log.at(-1)?.startsWith("sent ") ? log.pop() : undefined;
          log.push((earlier ?? "sent ") + String.fromCharCode(...bytes));
        },
      });
    },
    async close() {
      if (port.readable?.locked || port.writable?.locked) throw new TypeError("a stream is locked");
      await soon();
      log.push("close");
      port.readable = port.writable = null;
    },
    async setSignals(signals: SerialOutputSignals) {
      await soon();
      log.push(`signals ${JSON.stringify(signals)}`);
    },
    getSignals: () => Promise.resolve({ clearToSend: true, dataSetReady: true, dataCarrierDetect: true }),
  };

  window.standIn = {
    log,
    unread: () => Math.abs(incoming.desiredSize ?? 0),
    receive: (text) => incoming.enqueue(new TextEncoder().encode(text)),
    fail(name) {
      incoming.error(new DOMException(`a ${name}`, name));
      port.readable = name === "NetworkError" ? null : newReadable();
    },
  };
  Object.defineProperty(navigator, "serial", { value: { requestPort: () => Promise.resolve(port) } });
}
