/** Files into and out of the page. */
import type { Bytes } from "./emulator.js";
import { causeOf, showError } from "./messages.js";

export interface NamedBytes {
  name: string;
  bytes: Bytes;
}

/** The emulator holds a few copies of a file in a 32-bit memory, and running out of that would stop it. */
const MOST_MEBIBYTES = 256;
const DOWNLOAD_MILLISECONDS = 60_000;

async function read(file: File): Promise<NamedBytes> {
  // No bytes would ask the emulator for a blank medium.
  if (file.size === 0) throw new Error(`${file.name}: it is empty`);
  if (file.size > MOST_MEBIBYTES << 20) throw new Error(`${file.name}: it is larger than ${MOST_MEBIBYTES} MiB`);
  try {
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch (cause) {
    throw new Error(`${file.name}: ${causeOf(cause)}`, { cause });
  }
}

/** A file that cannot be read is reported and left out. */
async function readAll(list: FileList | null | undefined): Promise<NamedBytes[]> {
  const files = await Promise.all([...(list ?? [])].map((file) => read(file).catch(showError)));
  return files.filter((file) => file !== undefined);
}

export function chooseFiles(take: (files: NamedBytes[]) => void, multiple = true): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple });
  input.addEventListener("change", () => void readAll(input.files).then(take));
  input.click();
}

export function chooseFile(take: (file: NamedBytes) => void): void {
  chooseFiles((files) => files.forEach(take), false);
}

export function acceptDrops(take: (files: NamedBytes[]) => void): void {
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    void readAll(event.dataTransfer?.files).then(take);
  });
}

export function download({ name, bytes }: NamedBytes): void {
  const link = document.createElement("a");
  // With this type a browser neither shows the file nor adds an ending to its name.
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MILLISECONDS);
}

export function areEqual(one: Bytes, other: Bytes): boolean {
  return one.length === other.length && one.every((byte, index) => byte === other[index]);
}
