/** The first hint and the other tips, from lines that were written for the window's help page. */
import { byId, element } from "./dom.js";
import type { Info } from "./protocol.js";

const COMMAND_LINE_ONLY = "--serial";
const NEEDS_A_LINE = "On line, it shows only what comes from the serial port.";
const NEEDS_ROMS =
  "This machine needs ROMs that are not included. Open their dumps or a zip of them, or fit your own under “ROMs and descriptions”.";

const isTableRow = (tip: string) => tip.startsWith(" ");

/** A sentence may run over several lines. */
function paragraphsOf(lines: string[]): string[] {
  const text = lines.map((line) => (/[.:!?]$/.test(line) ? `${line}\n` : `${line} `)).join("");
  return text.split("\n").filter((paragraph) => paragraph !== "");
}

function tableOf(lines: string[]): HTMLElement {
  const cellsOf = (line: string) => line.trim().split(/ {2,}/);
  return element(
    "table",
    "",
    ...lines.map((line) => element("tr", "", ...cellsOf(line).map((cell) => element("td", "", cell)))),
  );
}

export function showHints(info: Info, lacksRoms: boolean): void {
  const all = paragraphsOf(info.tips.filter((tip) => !isTableRow(tip)));
  const tips = all.filter((tip) => !tip.includes(COMMAND_LINE_ONLY));
  const opening = all[0]?.includes(COMMAND_LINE_ONLY) ? [NEEDS_A_LINE] : [];
  byId("hint", HTMLElement).textContent = lacksRoms ? NEEDS_ROMS : [...opening, ...tips.splice(0, 1)].join(" ");

  const rows = info.tips.filter(isTableRow);
  const table = rows.length > 0 ? [tableOf(rows)] : [];
  byId("tips", HTMLElement).replaceChildren(...tips.map((tip) => element("p", "", tip)), ...table);
}
