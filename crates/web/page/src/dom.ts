/** Finds and makes elements. Strings only ever become text nodes, so no name or guest text is read as markup. */

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} called ${id}`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** An action may be asynchronous. Whatever it throws reaches the page's messages as an uncaught error. */
export type Action = () => unknown;

export function button(label: string, action: Action): HTMLButtonElement {
  const made = element("button", "", label);
  made.addEventListener("click", action);
  return made;
}

export function onClick(id: string, action: Action): void {
  byId(id, HTMLButtonElement).addEventListener("click", action);
}

/** Leaves equal text alone, which keeps a selection and a screen reader's place. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function setPressed(id: string, isPressed: boolean): void {
  byId(id, HTMLButtonElement).setAttribute("aria-pressed", String(isPressed));
}

/** A named line of a panel, with its buttons. */
export function row(title: string, detail: string, buttons: HTMLElement[]): HTMLElement {
  const heading = element("div", "", element("b", "", title), " ", element("span", "detail", detail));
  const made = element("div", "row", heading, element("div", "buttons", ...buttons));
  made.setAttribute("role", "group");
  made.setAttribute("aria-label", title);
  return made;
}

/** Fills a list again. If it had the focus, the control in the same position takes it. */
export function refill(list: HTMLElement, children: HTMLElement[]): void {
  const controls = () => [...list.querySelectorAll<HTMLElement>("button, select")];
  const focused = controls().findIndex((control) => control === document.activeElement);
  list.replaceChildren(...children);
  if (focused >= 0) (controls()[focused] ?? controls().at(-1))?.focus();
}

export function openPanel(id: string): void {
  const panel = byId(id, HTMLDetailsElement);
  panel.open = true;
  panel.querySelector("summary")?.focus();
}
