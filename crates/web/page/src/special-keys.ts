/** Buttons for the machine's special keys, and what those do. */
import { button, byId, element } from "./dom.js";
import type { Emulator } from "./emulator.js";
import type { Info } from "./protocol.js";

const ARROWS = { Left: "←", Up: "↑", Down: "↓", Right: "→" };

export function showSpecialKeys(emulator: Emulator, info: Info): void {
  const keys = info.keys.filter((key) => key.isListed);
  const buttons = keys.map(({ name, about, host }) => {
    const made = button(name.replaceAll("-", " "), () => emulator.call("tap", { name }));
    made.title = [about, host.join(" or ")].filter(Boolean).join(": ");
    const functionKey = host.find((key) => /^F\d+$/.test(key));
    if (functionKey) made.append(" ", element("small", "", functionKey));
    return made;
  });
  // A phone's keyboard has no arrows.
  const arrows = Object.entries(ARROWS).flatMap(([host, sign]) => {
    const key = info.keys.find((each) => !each.isListed && each.host.includes(host));
    if (!key) return [];
    const made = button(sign, () => emulator.call("tap", { name: key.name }));
    made.setAttribute("aria-label", key.name);
    return [made];
  });
  byId("arrows", HTMLElement).replaceChildren(...arrows);
  byId("special-keys", HTMLElement).replaceChildren(...buttons);

  const explained = keys.filter(({ about, host }) => about && host.length > 0);
  const entries = explained.flatMap(({ about, host }) => [
    element("dt", "", host.join(", ")),
    element("dd", "", about),
  ]);
  byId("key-list", HTMLElement).replaceChildren(...entries);
}
