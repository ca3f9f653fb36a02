/**
 * The machine that is switched on, and every change to it.
 * Listeners hear `change`, and before it `restart` if the machine's whole state is new.
 */
import { type Emulator, NO_BYTES } from "./emulator.js";
import { areEqual, type NamedBytes } from "./files.js";
import type { Media, Medium } from "./media.js";
import { attempt, notify, showError } from "./messages.js";
import { kindOf } from "./places.js";
import type { Info, Place } from "./protocol.js";
import { stamp, type Stored, type Table } from "./store.js";

/** ROMs or a description. */
export interface Kept extends Stored {
  /** Where the user put it, for a ROM that is not known by its hash. */
  fitted: { machine: string; slot: string } | null;
}

/** The switches that are not in their default positions. */
export function movedSwitches({ switches }: Info): [string, string][] {
  return switches.filter((each) => each.position !== each.default).map(({ name, position }) => [name, position]);
}

const SNAPSHOT_MAGIC = Uint8Array.from("\x89glasstty", (character) => character.charCodeAt(0));

export class Session extends EventTarget {
  readonly #emulator: Emulator;
  readonly #media: Media;
  readonly kept: Table<Kept>;
  readonly #quickSaves: Table<Stored>;
  #info: Info | null = null;

  constructor(emulator: Emulator, media: Media, kept: Table<Kept>, quickSaves: Table<Stored>) {
    super();
    this.#emulator = emulator;
    this.#media = media;
    this.kept = kept;
    this.#quickSaves = quickSaves;
    for (const { name, bytes, fitted } of kept.rows) {
      if (!fitted) attempt(() => emulator.call("keep", { name }, bytes));
    }
  }

  get info(): Info {
    if (!this.#info) throw new Error("No machine is switched on.");
    return this.#info;
  }

  /** It has a ROM slot that nothing known fills, and the user has fitted none. */
  get lacksRoms(): boolean {
    const { name } = this.info;
    const listed = this.#emulator.call("machines", {}).find((machine) => machine.name === name);
    return listed?.hasRoms === false && !this.kept.rows.some(({ fitted }) => fitted?.machine === name);
  }

  /** Switches that the machine lacks, and positions that they lack, are reported and passed over. */
  start(machine: string, wanted: [string, string][] = []): void {
    this.#media.save();
    let info = this.#emulator.call("start", { machine, switches: [] });
    const switches = wanted.filter(([name, position]) => {
      const isKnown = info.switches.some((known) => known.name === name && known.positions.includes(position));
      if (!isKnown) showError(`${machine} has no switch setting ${name}=${position}.`);
      return isKnown;
    });
    if (switches.length > 0) attempt(() => (info = this.#emulator.call("start", { machine, switches })));
    this.#fitKept(machine);
    this.#media.putBack(info, null);
    this.#restarted();
  }

  /** ROMs and descriptions go first, and are all known before any starts, as a set's chips and a base belong together. */
  openAll(files: NamedBytes[]): void {
    const first = files.length > 1 ? files.filter((file) => this.#offer(file)) : [];
    for (const file of new Set([...first, ...files])) attempt(() => this.open(file));
  }

  /** Opens a file of any kind. */
  open(file: NamedBytes): void {
    this.#media.save();
    const { info, keep, place, isNewMachine } = this.#emulator.call("open", { name: file.name }, file.bytes);
    // A snapshot brings its own media.
    const isSnapshot = areEqual(file.bytes.subarray(0, SNAPSHOT_MAGIC.length), SNAPSHOT_MAGIC);
    const isDescription = keep && /\.toml$/i.test(file.name);
    if (isDescription) this.#fitKept(info.name);
    if (isNewMachine && !isSnapshot) this.#media.putBack(info, place);
    else this.#media.survey(info);
    if (place) this.#media.replaced(this.#emulator.call("info", {}), place);
    // Different ROMs may well have the same name.
    const isReplaced = (old: Kept) =>
      !old.fitted && old.name === file.name && (isDescription || areEqual(old.bytes, file.bytes));
    if (keep) this.#keep(file, null, isReplaced);
    this.#restarted();
  }

  fit(slot: string, file: NamedBytes): void {
    this.#media.save();
    const info = this.#emulator.call("fit", { slot, name: file.name }, file.bytes);
    this.#media.survey(info);
    this.#keep(
      file,
      { machine: info.name, slot },
      ({ fitted }) => fitted?.machine === info.name && fitted.slot === slot,
    );
    this.#restarted();
  }

  set(name: string, position: string): void {
    this.#media.save();
    try {
      // Taking a controller out takes its disks out too.
      this.#media.survey(this.#emulator.call("set", { name, position }));
    } finally {
      this.refresh();
    }
  }

  insert(place: Place, file: NamedBytes, fromShelf: Medium | null = null): void {
    this.#media.save();
    this.#media.replaced(this.#emulator.call("insert", { place, name: file.name }, file.bytes), place, fromShelf);
    this.refresh();
  }

  insertBlank(place: Place): void {
    const [stem, ending] = kindOf(place) === "tape" ? ["tape", "cas"] : ["disk", "nsi"];
    const taken = new Set(this.#media.table.rows.map(({ name }) => name));
    let number = 1;
    while (taken.has(`${stem}-${number}.${ending}`)) number += 1;
    this.insert(place, { name: `${stem}-${number}.${ending}`, bytes: NO_BYTES });
  }

  eject(place: Place): void {
    this.#media.save();
    this.#media.replaced(this.#emulator.call("eject", { place }), place);
    this.refresh();
  }

  goBack(): void {
    this.#media.save();
    this.#media.survey(this.#emulator.call("goBack", {}));
    this.#restarted();
  }

  snapshot(): NamedBytes {
    const [{ name }, bytes] = this.#emulator.callForBytes("snapshot", {});
    return { name, bytes };
  }

  quickSave(): void {
    this.#quickSaves.update([{ ...this.snapshot(), id: this.info.name, time: Date.now() }]);
    notify("Saved. Quick restore comes back here.");
  }

  quickRestore(): void {
    const saved = this.#quickSaves.rows.find(({ id }) => id === this.info.name);
    if (saved) this.open(saved);
    else notify("This machine has no quick save.");
  }

  /** Asks the emulator for the switches and media again. */
  refresh(): void {
    this.#info = this.#emulator.call("info", {});
    this.dispatchEvent(new Event("change"));
  }

  #restarted(): void {
    this.#info = this.#emulator.call("info", {});
    this.dispatchEvent(new Event("restart"));
    this.dispatchEvent(new Event("change"));
  }

  /** Says whether the emulator took it as ROMs or a description. If it is bad, opening it will tell why. */
  #offer({ name, bytes }: NamedBytes): boolean {
    try {
      this.#emulator.call("keep", { name }, bytes);
      return true;
    } catch {
      return false;
    }
  }

  #fitKept(machine: string): void {
    for (const { name, bytes, fitted } of this.kept.rows) {
      if (fitted?.machine === machine) attempt(() => this.#emulator.call("fit", { slot: fitted.slot, name }, bytes));
    }
  }

  #keep(file: NamedBytes, fitted: Kept["fitted"], isReplaced: (old: Kept) => boolean): void {
    this.kept.update([{ ...file, ...stamp(), fitted }], this.kept.rows.filter(isReplaced));
  }
}
