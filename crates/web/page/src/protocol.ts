/**
 * What the page and the emulator say to each other. `crates/web/src/protocol.rs` is the other side.
 *
 * A message is JSON and then bytes. To call, write both at `input(length)`, run `call(jsonLength)`, and read the
 * `Reply` at the address that it returns: the two lengths as little-endian 32-bit words, the JSON, and the bytes.
 * The memory may have grown after either function.
 */
export interface Exports {
  memory: WebAssembly.Memory;
  input(length: number): number;
  call(jsonLength: number): number;
}

export type Reply<T> = { ok: T } | { error: string };

/** A deck or a drive, counted from 0, or the settings memory. */
export type Place = { deck: number } | { drive: number } | "settings";

/** Each call's `op`, with its other fields and its answer. */
export interface Calls {
  /** The built-in machines, and the descriptions that have been opened or kept. */
  machines: [object, { name: string; title: string; hasRoms: boolean }[]];
  /** Switches a machine on, with the ROMs that have been opened or kept, or else with ours. */
  start: [{ machine: string; switches: [string, string][] }, Info];
  /**
   * Takes the file in the bytes, whatever it is, and starts it, on another machine if need be.
   * A file to `keep` is one to give to that call after a reload; `place` is where a tape or disk went.
   */
  open: [{ name: string }, { info: Info; keep: boolean; place: Place | null; isNewMachine: boolean }];
  /** Takes ROMs or a description for later, and starts nothing. */
  keep: [{ name: string }, null];
  /** Starts the machine again with the bytes, known or not, in a ROM slot. */
  fit: [{ slot: string; name: string }, Info];
  info: [object, Info];
  set: [{ name: string; position: string }, Info];

  /** Puts the file in the bytes in a place, and starts nothing. No bytes make a blank tape or disk. */
  insert: [{ place: Place; name: string }, Info];
  eject: [{ place: Place }, Info];
  rewind: [{ place: Place }, null];
  /** Gives the file in a place, with all that the guest has written, as the bytes. */
  read: [{ place: Place }, { name: string }];
  /** Gives a snapshot as the bytes. */
  snapshot: [object, { name: string }];

  /** A `KeyboardEvent`. The browser's own action is to be prevented if it `isTaken`. */
  key: [KeyEvent, { isTaken: boolean; shortcut: Shortcut | null }];
  /** Lets every key go. */
  blur: [object, null];
  /** Taps one of `Info.keys`. */
  tap: [{ name: string }, null];
  /** Types text, with a return for each line end. Control codes are typed too. */
  paste: [{ text: string }, null];
  cancelTyping: [object, null];

  /** Runs for this much emulated time, at most a second. The bytes are its sound: 16-bit mono at 48 kHz. */
  run: [{ milliseconds: number; wantsSound: boolean }, Run];
  /** Goes back up to five seconds. */
  goBack: [object, Info];
  /** The size in pixels, best 4:3, and the look of the picture. */
  look: [{ width: number; height: number; phosphor: "white" | "green" | "amber"; isSharp: boolean }, null];
  /** The bytes are the rows of the picture from `top` that have changed, as RGBA. `now` is in milliseconds. */
  show: [{ now: number; isFast: boolean }, { top: number; rows: number }];
  /** The screen's text and the status line. */
  describe: [object, { text: string; status: string; isPasting: boolean }];
  /** The bytes are the machine's own dots as RGBA, as in the command's screenshots. */
  dots: [object, { width: number; height: number }];

  /** Joins the line to a port with these signals, or with `null` parts them. The bytes are what it has received. */
  line: [{ modem: { cts: boolean; dsr: boolean; dcd: boolean } | null }, { waiting: number }];
}

export interface Info {
  name: string;
  title: string;
  tips: string[];
  switches: { name: string; about: string; positions: string[]; position: string; default: string }[];
  /** `isListed` is false for those that a host's keyboard plainly has, such as the keypad's. */
  keys: { name: string; about: string; host: string[]; isListed: boolean }[];
  slots: { name: string; about: string }[];
  /** `name` is null for an empty deck or drive. Drives are listed even while no controller is fitted. */
  media: { place: Place; name: string | null; isProtected: boolean }[];
  hasLine: boolean;
  hasSpeaker: boolean;
}

export interface KeyEvent {
  isDown: boolean;
  key: string;
  code: string;
  shift: boolean;
  control: boolean;
  alt: boolean;
  meta: boolean;
  repeat: boolean;
}

export type Shortcut =
  | "help"
  | "switches"
  | "fullScreen"
  | "paste"
  | "copy"
  | "pause"
  | "fullSpeed"
  | "quickSave"
  | "quickRestore"
  | "goBack"
  | "screenshot";

export interface Run {
  /** A tape is running or a long paste is being typed, so it should run as fast as it can. */
  hurries: boolean;
  /** Messages for the user, from this call and all since the last run. */
  notices: string[];
  /** The places whose files the guest has changed. */
  written: Place[];
  /** A switch has moved, so `Info` is stale. */
  hasSwitched: boolean;
  /** For the port, in order, while the line is joined. The first after joining is `settings`. */
  line: LineEvent[];
}

export type LineEvent = { bytes: number[] } | { settings: LineSettings } | "break";

export interface LineSettings {
  /** Null until the guest has set its UART up. */
  port: { baudRate: number; dataBits: number; stopBits: number; parity: "none" | "even" | "odd" } | null;
  requestToSend: boolean;
  dataTerminalReady: boolean;
}
