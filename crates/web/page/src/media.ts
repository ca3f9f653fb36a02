/**
 * Keeps tapes, disks and settings.
 *
 * Each version of a medium is stored under a new identity, and removes only the version that it grew from. So neither
 * a snapshot's older copy nor another tab can overwrite anything. What is stored but not in the machine is the shelf.
 */
import type { Emulator } from "./emulator.js";
import { areEqual, type NamedBytes } from "./files.js";
import { causeOf, notify, showError } from "./messages.js";
import { homeOf, type Kind, kindOf } from "./places.js";
import type { Info, Place } from "./protocol.js";
import { stamp, type Stored, type Table } from "./store.js";

export interface Medium extends Stored {
  kind: Kind;
  /** The place that it goes back into when its machine starts. The newest of several has it. */
  home: string | null;
  /** The guest has changed it, so this may be the only copy. */
  isWritten: boolean;
}

interface Mounted {
  place: Place;
  /** As last read from the machine. */
  file: NamedBytes;
  /** Null for one that came with the machine or a snapshot, until it is written. */
  stored: Medium | null;
}

/** Gathers a burst of sectors into one save. */
const SAVE_DELAY_MILLISECONDS = 300;

function tellOfShelving({ name }: Medium): void {
  notify(`${name} is on the shelf, with what was written to it.`);
}

export class Media {
  readonly #emulator: Emulator;
  readonly table: Table<Medium>;
  /** By home. */
  #mounted = new Map<string, Mounted>();
  #timer: number | undefined;

  constructor(emulator: Emulator, table: Table<Medium>) {
    this.#emulator = emulator;
    this.table = table;
  }

  /** Newest first. */
  get shelf(): Medium[] {
    const inUse = this.#emulator.hasTrapped ? [] : [...this.#mounted.values()].map(({ stored }) => stored?.id);
    return this.table.rows.filter(({ id }) => !inUse.includes(id)).reverse();
  }

  /** Closing the page would lose something that the guest wrote. */
  get isAtRisk(): boolean {
    return this.table.unstored.some((medium) => medium.isWritten);
  }

  read(place: Place): NamedBytes {
    const [{ name }, bytes] = this.#emulator.callForBytes("read", { place });
    return { name, bytes };
  }

  saveSoon(): void {
    this.#timer ??= window.setTimeout(() => this.save(), SAVE_DELAY_MILLISECONDS);
  }

  /** Stores whatever the guest has changed. It must come before anything that may replace a medium. */
  save(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#emulator.hasTrapped) return;
    for (const [home, mounted] of this.#mounted) {
      const file = this.read(mounted.place);
      if (areEqual(file.bytes, mounted.file.bytes)) continue;
      const earlier = mounted.stored;
      mounted.file = file;
      mounted.stored = { ...file, ...stamp(), kind: kindOf(mounted.place), home, isWritten: true };
      this.table.update([mounted.stored], earlier ? [earlier] : []);
    }
  }

  /** Learns what is in the machine, after something that may have replaced its media. */
  survey(info: Info): void {
    const before = this.#mounted;
    this.#mounted = new Map();
    for (const { place, name } of info.media) {
      const home = homeOf(info.name, place);
      const known = before.get(home);
      const file = name === null ? null : this.read(place);
      const isSame = known && file && areEqual(known.file.bytes, file.bytes);
      if (file) this.#mounted.set(home, { place, file, stored: isSame ? known.stored : null });
      if (!isSame && known?.stored?.isWritten) tellOfShelving(known.stored);
    }
  }

  /** Gives a machine that has just started the media that it last had, in every place but one. */
  putBack(started: Info, except: Place | null): void {
    const restored = new Map<string, Medium>();
    let info = started;
    for (const { place } of started.media) {
      const home = homeOf(info.name, place);
      const medium = this.table.rows.findLast((row) => row.home === home);
      if (!medium || (except && home === homeOf(info.name, except))) continue;
      try {
        info = this.#emulator.call("insert", { place, name: medium.name }, medium.bytes);
        restored.set(home, medium);
      } catch (error) {
        showError(`${causeOf(error)}. It stays on the shelf.`);
      }
    }
    this.survey(info);
    for (const [home, mounted] of this.#mounted) mounted.stored = restored.get(home) ?? null;
  }

  /** Records that the user has filled or emptied a place, perhaps from the shelf. */
  replaced(info: Info, place: Place, fromShelf: Medium | null = null): void {
    this.survey(info);
    const home = homeOf(info.name, place);
    const displaced = this.table.rows.filter((row) => row.home === home && row.id !== fromShelf?.id);
    const stored: Medium[] = displaced.filter((row) => row.isWritten).map((row) => ({ ...row, home: null }));
    const removed = displaced.filter((row) => !row.isWritten);
    stored.forEach(tellOfShelving);

    const mounted = this.#mounted.get(home);
    if (mounted) {
      mounted.stored = {
        ...mounted.file,
        ...stamp(),
        kind: kindOf(place),
        home,
        isWritten: fromShelf?.isWritten ?? false,
      };
      stored.push(mounted.stored);
      if (fromShelf) removed.push(fromShelf);
    }
    this.table.update(stored, removed);
  }
}
