import assert from "node:assert/strict";
import { test } from "node:test";
import { serve } from "../tools/server.js";
import { ROOT } from "./command.js";
import { visit } from "./visit.js";

const MARKUP = "<img src=x onerror=alert(1)>";

test("a hostile file name, title and screen stay text", async (t) => {
  const at = await visit(t, "?upper-case=off");
  await at.shows(/>/);
  await at.type(MARKUP);
  await at.shows(/<img src=x/);
  const tape = { name: `${MARKUP}.ent`, buffer: Buffer.from("ENTER 0000\r0000: C9/\r") };
  await at.choose(tape, () => at.click("media", "Deck 2", "Insert"));
  await at.says("#places", /<img src=x onerror=alert\(1\)>\.ent/);
  await at.drop({ name: MARKUP, buffer: Buffer.from([1, 2, 3]) });
  await at.says("#errors", /<img/);
  await at.drop({
    name: "odd.toml",
    buffer: Buffer.from(`format = 1\nextends = "tvt1"\ntitle = "${MARKUP}"\ntips = ["${MARKUP}"]\n`),
  });
  await at.says("#hint", /<img/);
  await at.says("#shelf", /<img/);
  assert.equal(await at.page.locator("img").count(), 0);
  await at.fails(/<img src=x/);
});

test("a bad file shows an error that names it, and the machine runs on", async (t) => {
  const at = await visit(t);
  await at.choose({ name: "cut.snap", buffer: Buffer.from("\x89glasstty\r\n\x1a\x01\0\0\0short", "latin1") });
  await at.fails(/cut\.snap: .*damaged/);
  await at.choose({ name: "bad.toml", buffer: Buffer.from("format = 1\ntitle = \n") });
  await at.fails(/bad\.toml/);
  await at.choose({ name: "small.nsi", buffer: Buffer.alloc(100) }, () => at.click("media", "Drive 1", "Insert"));
  await at.fails(/small\.nsi/);
  await at.type("ALIVE");
  await at.shows(/>ALIVE/);
});

test("a trap shows on the page, and what was stored can still be downloaded", async (t) => {
  const at = await visit(t, "", {
    prepare: () => {
      const instantiate = WebAssembly.instantiate.bind(WebAssembly);
      const trapping = async (bytes: BufferSource) => {
        const { exports } = (await instantiate(bytes)).instance;
        const call = (length: number) => {
          if (document.body.dataset.trap) throw new WebAssembly.RuntimeError("unreachable");
          return (exports.call as (length: number) => number)(length);
        };
        return { instance: { exports: { ...exports, call } } };
      };
      Object.assign(WebAssembly, { instantiate: trapping });
    },
  });
  await at.click("media", "Deck 1", "Blank");
  await at.page.evaluate(() => (document.body.dataset.trap = "yes"));
  await at.says("#speed", /stopped/);
  assert.equal((await at.download(() => at.click("media", "tape-1.cas", "Download"))).name, "tape-1.cas");
  await at.fails(/emulator has stopped.*unreachable/);
});

test("the page's policy lets nothing reach another origin", async (t) => {
  const { server, origin } = await serve(`${ROOT}/target/web`, 0);
  t.after(() => server.close());
  let requests = 0;
  server.on("request", () => (requests += 1));
  const at = await visit(t);
  const refused = await at.page.evaluate(async (address) => {
    const violation = new Promise<SecurityPolicyViolationEvent>((resolve) =>
      document.addEventListener("securitypolicyviolation", resolve),
    );
    await fetch(address, { mode: "no-cors" }).catch(() => undefined);
    return (await violation).effectiveDirective;
  }, origin);
  assert.deepEqual({ refused, requests }, { refused: "connect-src", requests: 0 });
});
