/** Makes the picture's and the sound's controls outlast a reload. */
import { byId } from "./dom.js";

export function rememberPreferences(): void {
  try {
    const phosphor = byId("phosphor", HTMLSelectElement);
    for (const option of phosphor.options)
      if (option.value === localStorage.getItem("glasstty.phosphor")) option.selected = true;
    phosphor.addEventListener("change", () => localStorage.setItem("glasstty.phosphor", phosphor.value));
    for (const id of ["sharp", "mute"]) {
      const box = byId(id, HTMLInputElement);
      box.checked = localStorage.getItem(`glasstty.${id}`) === "true";
      box.addEventListener("change", () => localStorage.setItem(`glasstty.${id}`, String(box.checked)));
    }
  } catch {
    // A browser that forbids storage forbids the database too, and that failure is shown.
  }
}
