/** The ROM slots, and the ROMs and descriptions that are kept. */
import { button, byId, refill, row } from "./dom.js";
import { chooseFile } from "./files.js";
import { notify } from "./messages.js";
import type { Kept, Session } from "./session.js";

export function connectRomPanel(session: Session): void {
  const forget = (kept: Kept) => {
    session.kept.update([], [kept]);
    notify(`${kept.name} is forgotten. It stays in use until the page is reloaded.`);
    showKept();
  };
  const showKept = () => {
    const rows = session.kept.rows.map((kept) => {
      const detail = kept.fitted ? `${kept.fitted.machine}, ${kept.fitted.slot}` : "";
      return row(kept.name, detail, [button("Forget", () => forget(kept))]);
    });
    refill(byId("kept", HTMLElement), rows);
    byId("kept-section", HTMLElement).hidden = rows.length === 0;
  };

  session.addEventListener("change", showKept);
  session.addEventListener("restart", () => {
    const rows = session.info.slots.map(({ name, about }) =>
      row(name, about, [button("Fit…", () => chooseFile((file) => session.fit(name, file)))]),
    );
    refill(byId("slots", HTMLElement), rows);
  });
}
