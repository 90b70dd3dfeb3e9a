import type { Row } from "../row.ts";
import { duration, el, withAttributes } from "./dom.ts";

/** The height of `.row` in styles/list.css. */
const rowPx = 72;
const spareRows = 6;

interface List {
  /** Shows these rows, with one of them selected and in view. */
  show(rows: readonly Row[], selected: Row | undefined): void;
  /** The same for rows that arrive. The list stays where it is or, if it was at its end, at the end. */
  extend(rows: readonly Row[], selected: Row | undefined): void;
  rowsInView(): number;
}

/** A list that has elements only for the rows in view, so a long list stays fast. */
export function openList(box: HTMLElement, choose: (row: Row) => void): List {
  const canvas = box.appendChild(el("div.rows"));
  let rows: readonly Row[] = [];
  let selectedAt = -1;

  function drawRow(row: Row, at: number): HTMLElement {
    const element = el(
      `div.row.${row.outcome}`,
      el("b", row.point),
      el("span.user", row.userid),
      el("span.package", row.packageName),
      el("span.outcome", row.outcome),
      el("span.summary", row.observed && el("i", "Observed "), row.summary),
      el("span.took", duration(row.elapsedMs)),
      el(
        "span.when",
        el("span.reference", row.reference),
        el("time", `${row.startedAt.slice(0, 19).replace("T", " ")} UTC`),
      ),
    );
    element.style.top = `${at * rowPx}px`;
    element.addEventListener("click", () => choose(row));
    const place = { "aria-selected": at === selectedAt, "aria-posinset": at + 1, "aria-setsize": rows.length };
    return withAttributes(element, { id: `row-${at}`, role: "option", ...place });
  }

  function draw(): void {
    const from = Math.max(0, Math.floor(box.scrollTop / rowPx) - spareRows);
    const inView = rows.slice(from, from + rowsInView() + 2 * spareRows);
    canvas.replaceChildren(...inView.map((row, i) => drawRow(row, from + i)));
  }

  const rowsInView = (): number => Math.max(1, Math.floor(box.clientHeight / rowPx));
  box.addEventListener("scroll", draw);
  addEventListener("resize", draw);

  function setRows(shown: readonly Row[], selected: Row | undefined): void {
    rows = shown;
    selectedAt = selected ? rows.indexOf(selected) : -1;
    canvas.style.height = `${rows.length * rowPx}px`;
    box.setAttribute("aria-activedescendant", selected ? `row-${selectedAt}` : "");
  }

  return {
    rowsInView,
    extend(shown, selected) {
      const wasAtEnd = box.scrollTop + box.clientHeight >= box.scrollHeight - 1;
      setRows(shown, selected);
      if (wasAtEnd) box.scrollTop = box.scrollHeight;
      draw();
    },
    show(shown, selected) {
      setRows(shown, selected);
      const topPx = selectedAt * rowPx;
      box.scrollTop = Math.min(topPx, Math.max(box.scrollTop, topPx + rowPx - box.clientHeight));
      draw();
    },
  };
}
