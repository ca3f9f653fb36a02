/** Names for decks, drives and the settings memory. */
import type { Place } from "./protocol.js";

export type Kind = "tape" | "disk" | "settings";

export function kindOf(place: Place): Kind {
  if (place === "settings") return place;
  return "deck" in place ? "tape" : "disk";
}

export function labelOf(place: Place): string {
  if (place === "settings") return "Settings";
  return "deck" in place ? `Deck ${place.deck + 1}` : `Drive ${place.drive + 1}`;
}

/** What is stored to say where a medium belongs. */
export function homeOf(machine: string, place: Place): string {
  return JSON.stringify([machine, place === "settings" ? place : Object.entries(place).flat()]);
}
