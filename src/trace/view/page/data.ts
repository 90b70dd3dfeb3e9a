import { diffData } from "../../../areas/diff.ts";
import type { AreaData, BlockData } from "../../../areas/layout.ts";
import { plural } from "../../../common/text.ts";
import type { StoredCall } from "../../stored.ts";
import { compareChain, drawChain } from "./chains.ts";
import { el, section, withAttributes } from "./dom.ts";
import { label, value } from "./values.ts";

const textOf = (data: AreaData, name: string): string => (typeof data[name] === "string" ? data[name] : "");
const blocksOf = (data: AreaData, name: string): BlockData[] => (Array.isArray(data[name]) ? data[name] : []);

/** Kept from call to call, so that stepping through the list compares like with like. */
let unchangedOpen = false;

/** The data before and after: first what changed, then the rest, folded. A refusal's input is not folded. */
export function drawData({ layout, input, result }: StoredCall): HTMLElement {
  const after = result.data;
  const changes = diffData(input, after);
  const changed = new Set(changes.map(({ name }) => name));

  function cellsOf(name: string): HTMLElement[] {
    if (!Array.isArray(input[name])) {
      const [old, now] = [textOf(input, name), textOf(after, name)];
      return [value(old, now, "del"), value(now, old, "ins")];
    }
    const own = changes.filter((change) => change.name === name);
    const [old, now] = compareChain(blocksOf(input, name), blocksOf(after, name), own);
    return [drawChain(old, "del"), drawChain(now, "ins")];
  }

  /** A field that has not changed needs only one column. */
  function table(names: string[]): HTMLElement {
    const compares = names.some((name) => changed.has(name));
    const rows = names.map((name) => {
      const field = layout.fields[name] ?? layout.chains[name];
      const heading = el("th", label(name, field?.le), name === result.cursorField && el("span.tag", "cursor"));
      return el(
        changed.has(name) ? "tr.changed" : "tr",
        withAttributes(heading, { scope: "row", title: field?.about ?? "" }),
        cellsOf(name)
          .slice(0, compares ? 2 : 1)
          .map((cell) => el("td", cell)),
      );
    });
    const head = el(
      "tr",
      el("th", "Field"),
      (compares ? ["Before", "After"] : ["Value"]).map((title) => el("th", title)),
    );
    return el(compares ? "table.data.compared" : "table.data", el("thead", head), el("tbody", rows));
  }

  const names = Object.keys({ ...input, ...after });
  const isRefused = result.outcome === "refused";
  const isShown = (name: string): boolean =>
    changed.has(name) || name === result.cursorField || (isRefused && Boolean(input[name]?.length));
  const [first, rest] = [names.filter(isShown), names.filter((name) => !isShown(name))];
  const fold = el(
    "details.fold",
    el("summary", plural(rest.length, isRefused ? "blank field" : "unchanged field")),
    table(rest),
  );
  fold.toggleAttribute("open", unchangedOpen);
  fold.addEventListener("toggle", () => (unchangedOpen = fold.hasAttribute("open")));

  const none = result.failure ? "nothing came back, so the input stands" : "no changes";
  const note = changes.length > 0 ? plural(changes.length, "change") : none;
  return section("Data", note, first.length > 0 && table(first), rest.length > 0 && fold);
}
