/** Calls into the WebAssembly module. */
import type { Calls, Exports, Reply } from "./protocol.js";

export type Bytes = Uint8Array<ArrayBuffer>;
export const NO_BYTES: Bytes = new Uint8Array();

const REPLY_HEADER = 8;

export class Emulator {
  readonly #exports: Exports;
  readonly #encoder = new TextEncoder();
  readonly #decoder = new TextDecoder();
  #trap: Error | null = null;

  private constructor(exports: Exports) {
    this.#exports = exports;
  }

  static async load(address: string): Promise<Emulator> {
    const response = await fetch(address);
    if (!response.ok) throw new Error(`${address}: the server answered ${response.status}`);
    // Streaming would need the server to know the file's type.
    const { instance } = await WebAssembly.instantiate(await response.arrayBuffer());
    return new Emulator(instance.exports as unknown as Exports);
  }

  /** After a trap the module's memory cannot be trusted, so every call fails. */
  get hasTrapped(): boolean {
    return this.#trap !== null;
  }

  /** Gives a call's answer, or throws its error. */
  call<Op extends keyof Calls>(op: Op, fields: Calls[Op][0], bytes: Bytes = NO_BYTES): Calls[Op][1] {
    return this.#exchange(op, fields, bytes)[0];
  }

  /** Gives a call's answer, and a copy of its bytes. */
  callForBytes<Op extends keyof Calls>(op: Op, fields: Calls[Op][0]): [Calls[Op][1], Bytes] {
    const [answer, bytes] = this.#exchange(op, fields, NO_BYTES);
    return [answer, bytes.slice()];
  }

  #exchange<Op extends keyof Calls>(op: Op, fields: Calls[Op][0], bytes: Bytes): [Calls[Op][1], Bytes] {
    if (this.#trap) throw this.#trap;
    const address = this.#send(this.#encoder.encode(JSON.stringify({ op, ...fields })), bytes);
    const memory = this.#exports.memory.buffer;
    const header = new DataView(memory, address, REPLY_HEADER);
    const json = new Uint8Array(memory, address + REPLY_HEADER, header.getUint32(0, true));
    const reply = JSON.parse(this.#decoder.decode(json)) as Reply<Calls[Op][1]>;
    if ("error" in reply) throw new Error(reply.error);
    return [reply.ok, new Uint8Array(memory, json.byteOffset + json.length, header.getUint32(4, true))];
  }

  #send(json: Uint8Array, bytes: Bytes): number {
    try {
      // Addresses come back as signed numbers.
      const address = this.#exports.input(json.length + bytes.length) >>> 0;
      const input = new Uint8Array(this.#exports.memory.buffer, address);
      input.set(json);
      input.set(bytes, json.length);
      return this.#exports.call(json.length) >>> 0;
    } catch (cause) {
      this.#trap = new Error(`The emulator has stopped (${String(cause)}). Reload the page to start it again.`, {
        cause,
      });
      throw this.#trap;
    }
  }
}
