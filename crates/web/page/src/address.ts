/** The page's address names the machine, and the switches that are not in their default positions. */
import { showError } from "./messages.js";
import type { Info } from "./protocol.js";
import { movedSwitches, type Session } from "./session.js";

const DEFAULT_MACHINE = "sol20";

export function startFromAddress(session: Session): void {
  const query = new URLSearchParams(location.search);
  const machine = query.get("machine") ?? DEFAULT_MACHINE;
  query.delete("machine");
  try {
    session.start(machine, [...query]);
  } catch (error) {
    showError(error);
    session.start(DEFAULT_MACHINE);
  }
}

export function showInAddress(info: Info): void {
  const query = new URLSearchParams([["machine", info.name], ...movedSwitches(info)]);
  const search = `?${query.toString()}`;
  if (search !== location.search) history.replaceState(null, "", search);
}
