import { grouped, printable } from "../../../common/text.ts";

type Child = Node | string | false | undefined;

/**
 * An element, such as `el("span.badge", …)`. All text enters the page here, as text nodes, with controls and
 * direction changes spelled out.
 */
export function el(selector: string, ...children: (Child | Child[])[]): HTMLElement {
  const [tag = "", ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  for (const child of children.flat()) {
    if (child) element.append(typeof child === "string" ? child.split("\n").map(printable).join("\n") : child);
  }
  return element;
}

export function withAttributes(
  element: HTMLElement,
  attributes: Record<string, string | number | boolean>,
): HTMLElement {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

export function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`The page lacks #${id}.`);
  return element;
}

export function section(title: string, note: string, ...children: (Child | Child[])[]): HTMLElement {
  return el("section", el("h3", title, note && el("small", note)), ...children);
}

const itemsAtOnce = 200;

/** Draws the first items, and a button for the next: a chain may have many thousands of blocks. */
export function paginated<T>(parent: HTMLElement, items: readonly T[], draw: (item: T) => HTMLElement): HTMLElement {
  const more = el("button.more");
  let shown = 0;
  function showNext(): void {
    parent.append(...items.slice(shown, (shown += itemsAtOnce)).map(draw));
    more.hidden = shown >= items.length;
    more.textContent = more.hidden ? "" : `Show more (${grouped(items.length - shown)} left)`;
  }
  more.addEventListener("click", showNext);
  showNext();
  return el("div", parent, more);
}

export function duration(ms: number): string {
  return ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${ms.toFixed(1)} ms`;
}
