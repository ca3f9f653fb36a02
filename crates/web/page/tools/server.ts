/** Serves a folder on the loopback address. */
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const HOST = "127.0.0.1";
const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
  ".wasm": "application/wasm",
};

async function find(folder: string, target: string): Promise<{ type: string; body: Buffer }> {
  // Parsing removes every `..`, and nothing is decoded afterwards.
  const { pathname } = new URL(target, `http://${HOST}`);
  const file = join(folder, pathname === "/" ? "index.html" : pathname);
  return { type: TYPES[extname(file)] ?? "application/octet-stream", body: await readFile(file) };
}

/** Port 0 is any that is free. */
export async function serve(folder: string, port: number): Promise<{ server: Server; origin: string }> {
  const server = createServer((request, response) => {
    find(folder, request.url ?? "/").then(
      ({ type, body }) => response.writeHead(200, { "content-type": type, "cache-control": "no-cache" }).end(body),
      () => response.writeHead(404).end("not found"),
    );
  });
  await once(server.listen(port, HOST), "listening");
  return { server, origin: `http://${HOST}:${(server.address() as AddressInfo).port}` };
}
