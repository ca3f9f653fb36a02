/** The `glasstty` command, to compare the page with, and a folder for the files that pass between them. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../../../../", import.meta.url));

const COMMAND = process.env.GLASSTTY ?? join(ROOT, "target/debug/glasstty");
const folder = mkdtempSync(join(tmpdir(), "glasstty-page-"));
after(() => rmSync(folder, { recursive: true }));

export interface TestFile {
  name: string;
  buffer: Buffer;
}

export function glasstty(...words: string[]): string {
  return execFileSync(COMMAND, words, { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

export function headless(words: string[], ...commands: string[]): string {
  return glasstty(...words, "--headless", ...commands.flatMap((command) => ["-c", command]));
}

/** Gives the command a file, and returns its name. */
export function put({ name, buffer }: TestFile): string {
  writeFileSync(join(folder, name), buffer);
  return name;
}

/** Takes a file that the command has made. */
export function take(name: string): TestFile {
  return { name, buffer: readFileSync(join(folder, name)) };
}

export function assemble(name: string, source: string): TestFile {
  glasstty("asm", put({ name: `${name}.asm`, buffer: Buffer.from(source) }), "-o", name);
  return take(name);
}
