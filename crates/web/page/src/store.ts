/** What outlasts a reload, in IndexedDB. A copy in memory keeps the page working when the browser refuses to store. */
import type { NamedBytes } from "./files.js";
import { causeOf, showError } from "./messages.js";

const TABLES = ["media", "kept", "quickSaves"] as const;

export interface Stored extends NamedBytes {
  id: string;
  /** In milliseconds since 1970. */
  time: number;
}

let latestTime = 0;

/** A new identity, and a time later than any given before. */
export function stamp(): { id: string; time: number } {
  latestTime = Math.max(Date.now(), latestTime + 1);
  return { id: crypto.getRandomValues(new Uint32Array(4)).join("-"), time: latestTime };
}

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("no cause was given"));
  });
}

function showFailure(error: unknown): void {
  showError(`This browser's storage failed (${causeOf(error)}). Download what you want to keep before you leave.`);
}

export async function openDatabase(): Promise<IDBDatabase | null> {
  try {
    const request = indexedDB.open("glasstty", 1);
    request.onupgradeneeded = () => {
      for (const name of TABLES) request.result.createObjectStore(name, { keyPath: "id" });
    };
    return await resultOf(request);
  } catch (error) {
    showFailure(error);
    return null;
  }
}

export class Table<Row extends Stored> {
  readonly #database: IDBDatabase | null;
  readonly #name: (typeof TABLES)[number];
  readonly #rows = new Map<string, Row>();
  readonly #unstored = new Set<string>();

  constructor(database: IDBDatabase | null, name: (typeof TABLES)[number]) {
    this.#database = database;
    this.#name = name;
  }

  async load(): Promise<this> {
    try {
      const request = this.#database?.transaction(this.#name).objectStore(this.#name).getAll();
      if (request) for (const row of (await resultOf(request)) as Row[]) this.#rows.set(row.id, row);
    } catch (error) {
      showFailure(error);
    }
    return this;
  }

  /** Oldest first. */
  get rows(): Row[] {
    return [...this.#rows.values()].sort((one, other) => one.time - other.time);
  }

  /** The rows that closing the page would lose. */
  get unstored(): Row[] {
    return this.rows.filter((row) => this.#unstored.has(row.id));
  }

  /** Stores some rows and removes others: all of that, or none. */
  update(stored: Row[], removed: Row[] = []): void {
    for (const { id } of removed) this.#rows.delete(id);
    for (const row of stored) {
      this.#rows.set(row.id, row);
      this.#unstored.add(row.id);
    }
    this.#commit(stored, removed).then(() => stored.forEach(({ id }) => this.#unstored.delete(id)), showFailure);
  }

  #commit(stored: Row[], removed: Row[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (!this.#database) throw new Error("it could not be opened");
      const transaction = this.#database.transaction(this.#name, "readwrite");
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error ?? new Error("the write was abandoned"));
      const table = transaction.objectStore(this.#name);
      for (const row of stored) table.put(row);
      for (const { id } of removed) table.delete(id);
      // This need not wait for another turn of the event loop, which a closing page may not get.
      transaction.commit();
    });
  }
}
