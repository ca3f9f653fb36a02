/** A visit to the built page in headless Chromium. Every visit fails on an uncaught error or a request to elsewhere. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { after, type TestContext } from "node:test";
import { type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { serve } from "../tools/server.js";
import { ROOT, type TestFile } from "./command.js";

const PATIENCE_MILLISECONDS = 20_000;

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = folders.map((folder) => join(folder, "chromium")).find((path) => existsSync(path));
  if (!found) throw new Error("there is no chromium on PATH");
  return found;
}

const { server, origin } = await serve(join(ROOT, "target/web"), 0);
const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
after(async () => {
  await browser.close();
  server.close();
});

/** Tries a check until it passes, and otherwise fails as it last did. */
export async function eventually(check: () => Promise<void>): Promise<void> {
  const end = Date.now() + PATIENCE_MILLISECONDS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
      await new Promise((resolve) => setTimeout(resolve, 40));
    }
  }
}

export class Visit {
  readonly page: Page;
  readonly uncaught: string[] = [];

  constructor(page: Page) {
    this.page = page;
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    page.on("pageerror", (error) => this.uncaught.push(error.message));
  }

  async go(query: string): Promise<void> {
    await this.page.goto(`${origin}/${query}`);
    await this.says("#status", /\w/);
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.says("#status", /\w/);
  }

  async text(selector: string): Promise<string> {
    return (await this.page.locator(selector).textContent()) ?? "";
  }

  says(selector: string, pattern: RegExp): Promise<void> {
    return eventually(async () => assert.match(await this.text(selector), pattern));
  }

  shows(pattern: RegExp): Promise<void> {
    return this.says("#screen-text", pattern);
  }

  /** Waits for an error to show, and excuses it. */
  async fails(pattern: RegExp): Promise<void> {
    await this.says("#errors", pattern);
    this.uncaught.splice(0, Infinity, ...this.uncaught.filter((message) => !pattern.test(message)));
    await this.page.locator("#errors .message", { hasText: pattern }).getByRole("button").click();
  }

  async type(text: string): Promise<void> {
    await this.page.focus("#keyboard");
    await this.page.keyboard.type(text);
  }

  async panel(id: string): Promise<Locator> {
    const panel = this.page.locator(`#${id}`);
    if ((await panel.getAttribute("open")) === null) await panel.locator("summary").click();
    return panel;
  }

  /** Clicks a button in a named row of a panel. */
  async click(panel: string, row: string, button: string): Promise<void> {
    const group = (await this.panel(panel)).getByRole("group", { name: row, exact: true });
    await group.getByRole("button", { name: button }).click();
  }

  async set(name: string, position: string): Promise<void> {
    await (await this.panel("switches")).locator(`select[name="${name}"]`).selectOption(position);
  }

  async choose(file: TestFile, ask = () => this.page.click("#open")): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), ask()]);
    await chooser.setFiles({ ...file, mimeType: "application/octet-stream" });
  }

  async drop(...files: TestFile[]): Promise<void> {
    const plain = files.map(({ name, buffer }) => ({ name, bytes: [...buffer] }));
    await this.page.evaluate((plain) => {
      const dataTransfer = new DataTransfer();
      for (const { name, bytes } of plain) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, plain);
  }

  async download(ask: () => Promise<void>): Promise<TestFile> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), ask()]);
    return { name: download.suggestedFilename(), buffer: await readFile(await download.path()) };
  }
}

interface Options extends BrowserContextOptions {
  /** Runs in the page before its own scripts. */
  prepare?: () => void;
}

/** Each visit has a profile of its own. No error may be left showing at its end. */
export async function visit(test: TestContext, query = "", { prepare, ...options }: Options = {}): Promise<Visit> {
  const context = await browser.newContext({ viewport: { width: 1000, height: 640 }, ...options });
  const foreign: string[] = [];
  context.on("request", (request) => {
    if (new URL(request.url()).origin !== origin || request.method() !== "GET") foreign.push(request.url());
  });
  if (prepare) await context.addInitScript(prepare);
  const made = new Visit(await context.newPage());
  test.after(async () => {
    const errors = await made.text("#errors");
    await context.close();
    assert.deepEqual({ errors, uncaught: made.uncaught, foreign }, { errors: "", uncaught: [], foreign: [] });
  });
  await made.go(query);
  return made;
}
