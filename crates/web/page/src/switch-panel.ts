/** The machine's switches and jumpers. */
import { byId, element, onClick } from "./dom.js";
import { movedSwitches, type Session } from "./session.js";

export function connectSwitchPanel(session: Session): void {
  const list = byId("switch-list", HTMLElement);
  const controls = new Map<string, HTMLSelectElement>();

  onClick("power", () => session.start(session.info.name, movedSwitches(session.info)));

  session.addEventListener("restart", () => {
    controls.clear();
    const rows = session.info.switches.map(({ name, about, positions }) => {
      const control = element("select", "", ...positions.map((position) => new Option(position, position)));
      control.name = name;
      control.addEventListener("change", () => session.set(name, control.value));
      controls.set(name, control);
      return element("label", "setting", element("b", "", name), control, element("span", "detail", about));
    });
    list.replaceChildren(...(rows.length > 0 ? rows : [element("p", "detail", "This machine has none.")]));
  });

  session.addEventListener("change", () => {
    for (const { name, position } of session.info.switches) {
      const control = controls.get(name);
      if (control) control.value = position;
    }
  });
}
