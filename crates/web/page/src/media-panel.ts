/** The decks, drives and settings memory, and the shelf. */
import { button, byId, element, refill, row } from "./dom.js";
import type { Emulator } from "./emulator.js";
import { chooseFile, download } from "./files.js";
import type { Media, Medium } from "./media.js";
import { notify } from "./messages.js";
import { kindOf, labelOf } from "./places.js";
import type { Info, Place } from "./protocol.js";
import type { Session } from "./session.js";

export class MediaPanel {
  readonly #emulator: Emulator;
  readonly #session: Session;
  readonly #media: Media;

  constructor(emulator: Emulator, session: Session, media: Media) {
    this.#emulator = emulator;
    this.#session = session;
    this.#media = media;
    session.addEventListener("change", () => this.show());
  }

  show(): void {
    const places = this.#session.info.media.map((each) => this.#placeRow(each));
    refill(
      byId("places", HTMLElement),
      places.length > 0 ? places : [element("p", "detail", "This machine takes none.")],
    );
    const shelf = this.#media.shelf.map((medium) => this.#shelfRow(medium));
    refill(byId("shelf", HTMLElement), shelf);
    byId("shelf-section", HTMLElement).hidden = shelf.length === 0;
  }

  #placeRow({ place, name, isProtected }: Info["media"][number]): HTMLElement {
    const kind = kindOf(place);
    const buttons = [button("Insert…", () => chooseFile((file) => this.#session.insert(place, file)))];
    if (kind !== "settings") buttons.push(button("Blank", () => this.#session.insertBlank(place)));
    if (name !== null) {
      if (kind === "tape") buttons.push(button("Rewind", () => this.#rewind(place)));
      if (kind !== "settings") buttons.push(button("Eject", () => this.#session.eject(place)));
      buttons.push(button("Download", () => download(this.#media.read(place))));
    }
    return row(labelOf(place), name === null ? "empty" : isProtected ? `${name}, protected` : name, buttons);
  }

  #shelfRow(medium: Medium): HTMLElement {
    const places = this.#session.info.media.map(({ place }) => place).filter((place) => kindOf(place) === medium.kind);
    return row(medium.name, new Date(medium.time).toLocaleString(), [
      ...places.map((place) =>
        button(`To ${labelOf(place).toLowerCase()}`, () => this.#session.insert(place, medium, medium)),
      ),
      button("Download", () => download(medium)),
      button("Delete", () => this.#delete(medium)),
    ]);
  }

  #rewind(place: Place): void {
    this.#emulator.call("rewind", { place });
    notify(`${labelOf(place)} is rewound.`);
  }

  #delete(medium: Medium): void {
    if (medium.isWritten && !confirm(`Delete ${medium.name}, with all that was written to it?`)) return;
    this.#media.table.update([], [medium]);
    this.show();
  }
}
