import { dumpArea, dumpRaw } from "../../dump.ts";
import type { StoredCall } from "../../stored.ts";
import { el, paginated, section } from "./dom.ts";

/** The titles of the dumps that are open. They stay so from call to call. */
const opened = new Set<string>();

export function drawDumps({ layout, codePage, input, result, damagedArea }: StoredCall): HTMLElement {
  function fold(title: string, dump: () => string[]): HTMLElement {
    const details = el("details.fold", el("summary", title));
    details.toggleAttribute("open", opened.has(title));
    details.addEventListener("toggle", () => opened[details.hasAttribute("open") ? "add" : "delete"](title));
    details.addEventListener("toggle", () => details.append(drawLines(dump())), { once: true });
    return details;
  }
  const passedIn = fold("As passed in", () =>
    damagedArea === undefined ? dumpArea(layout, input, codePage) : dumpRaw(layout, bytesOf(damagedArea), codePage),
  );
  const passedBack = !result.failure && fold("As passed back", () => dumpArea(layout, result.data, codePage));
  return section("Dump", `code page ${codePage}`, passedIn, passedBack);
}

function bytesOf(hex: string): Uint8Array {
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

function drawLines(lines: string[]): HTMLElement {
  return paginated(el("div.dump"), lines, (line) => el("pre", line.startsWith(" ") ? line : el("b", line)));
}
