/** The list from which a machine is picked. */
import { byId, element } from "./dom.js";
import type { Emulator } from "./emulator.js";
import type { Session } from "./session.js";

export function connectMachineList(emulator: Emulator, session: Session, onPicked: () => void): void {
  const list = byId("machine", HTMLSelectElement);

  session.addEventListener("restart", () => {
    const all = emulator.call("machines", {});
    const group = (label: string, hasRoms: boolean) => {
      const options = all.filter((each) => each.hasRoms === hasRoms).map(({ title, name }) => new Option(title, name));
      return options.length > 0 ? [Object.assign(element("optgroup", "", ...options), { label })] : [];
    };
    list.replaceChildren(...group("Ready to run", true), ...group("Need ROMs of yours", false));
    list.value = session.info.name;
  });

  // Arrow keys step through a closed list one change at a time, and must be able to go on doing so.
  let isStepping = false;
  list.addEventListener("keydown", (event) => (isStepping = event.key !== "Enter"));
  list.addEventListener("pointerdown", () => (isStepping = false));

  list.addEventListener("change", () => {
    try {
      session.start(list.value);
    } finally {
      list.value = session.info.name;
    }
    if (!isStepping) onPicked();
  });
}
