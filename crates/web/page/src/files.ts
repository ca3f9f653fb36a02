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

async function takeEach(files: File[], take: (file: NamedBytes) => void): Promise<void> {
  for (const file of files) await read(file).then(take).catch(showError);
}

export function chooseFiles(count: "one" | "many", take: (file: NamedBytes) => void): void {
  const input = document.createElement("input");
  input.type = "file";
  input.multiple = count === "many";
  input.addEventListener("change", () => void takeEach([...(input.files ?? [])], take));
  input.click();
}

export function acceptDrops(take: (file: NamedBytes) => void): void {
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    void takeEach([...(event.dataTransfer?.files ?? [])], take);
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
