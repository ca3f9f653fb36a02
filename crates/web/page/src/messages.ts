/** Notices, which fade, and errors, which stay until they are dismissed. */
import { button, byId, element } from "./dom.js";

const NOTICE_MILLISECONDS = 6000;
const MOST_SHOWN = 3;

function add(list: HTMLElement, text: string, ...controls: HTMLElement[]): HTMLElement {
  for (const old of [...list.children]) if (old.firstChild?.textContent === text) old.remove();
  const message = element("div", "message", element("span", "", text), ...controls);
  list.append(message);
  if (list.children.length > MOST_SHOWN) list.firstElementChild?.remove();
  return message;
}

export function notify(text: string): void {
  const message = add(byId("notices", HTMLElement), text);
  setTimeout(() => message.remove(), NOTICE_MILLISECONDS);
}

export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message || error.name : String(error);
}

export function showError(error: unknown): void {
  const dismiss = button("Dismiss", () => message.remove());
  const message = add(byId("errors", HTMLElement), causeOf(error), dismiss);
}

/** Does something whose failure must not stop what follows it. */
export function attempt(action: () => void): void {
  try {
    action();
  } catch (error) {
    showError(error);
  }
}

export function showUncaughtErrors(): void {
  addEventListener("error", (event) => showError(event.error ?? event.message));
  addEventListener("unhandledrejection", (event) => showError(event.reason));
}
