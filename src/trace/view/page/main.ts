// The viewer's script. It is bundled into each page, and runs in the browser.
import { messageOf } from "../../../common/errors.ts";
import { grouped, plural } from "../../../common/text.ts";
import type { Row } from "../row.ts";
import { drawCall } from "./call.ts";
import { byId, el } from "./dom.ts";
import { fillMenus, matching } from "./filters.ts";
import { openList } from "./list.ts";
import { openLiveStore } from "./live-store.ts";
import { openStore } from "./store.ts";

const isLive = document.body.hasAttribute("data-live");
const store = isLive ? openLiveStore({ onRows: showNewRows, onEnd: () => showState("failed", "Ended") }) : openStore();
const form = byId("filters", HTMLFormElement);
const search = byId("search", HTMLInputElement);
const listBox = byId("calls", HTMLElement);
const pane = byId("call", HTMLElement);
const list = openList(listBox, select);

let rows: Row[] = [];
let selected: Row | undefined;

function select(row: Row | undefined): void {
  const isNew = row !== selected;
  selected = row;
  list.show(rows, row);
  const why =
    store.rows.length > 0
      ? "No call matches these filters. Esc clears them."
      : "Waiting for a traced call. Try hllx call with --trace, or turn the trace on with hllx command HT,Y.";
  if (!row) pane.replaceChildren(el("p.empty", why));
  else if (isNew) void showCall(row);
}

async function showCall(row: Row): Promise<void> {
  const content = await store
    .callOf(row)
    .then(drawCall)
    .catch((error: unknown) => el("p.empty", `${row.reference} cannot be shown: ${messageOf(error)}`));
  if (row !== selected) return;
  pane.replaceChildren(content);
  pane.scrollTop = 0;
  history.replaceState(null, "", `#${row.reference}`);
}

function findRows(): void {
  rows = matching(store.rows);
  const all = plural(store.rows.length, "call");
  byId("count", HTMLElement).textContent = rows.length < store.rows.length ? `${grouped(rows.length)} of ${all}` : all;
}

function filter(wanted = selected): void {
  findRows();
  select(wanted && rows.includes(wanted) ? wanted : rows.at(isLive ? -1 : 0));
}

function showState(tone: string, text: string): void {
  Object.assign(byId("live", HTMLElement), { hidden: false, className: `tag ${tone}`, textContent: text });
}

function showNewRows(): void {
  showState("proceed", "Live");
  fillMenus(store.rows);
  if (!selected) return filter(linkedRow());
  findRows();
  list.extend(rows, selected);
}

function clearFilters(wanted = selected): void {
  form.reset();
  filter(wanted);
}

/** How far a key moves the selection, given where the focus is. */
function stepOf({ key, target }: KeyboardEvent): number | undefined {
  const arrows = { ArrowDown: 1, ArrowUp: -1 };
  const letters = { j: 1, k: -1 };
  const page = list.rowsInView();
  let steps: Record<string, number> = letters;
  if (target === search) steps = arrows;
  else if (target instanceof HTMLSelectElement) steps = {};
  else if (target === listBox || target === document.body)
    steps = { ...arrows, ...letters, PageDown: page, PageUp: -page, End: Infinity, Home: -Infinity };
  return steps[key];
}

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const step = stepOf(event);
  if (step && selected) select(rows[Math.max(0, Math.min(rows.length - 1, rows.indexOf(selected) + step))]);
  else if (event.key === "/" && event.target !== search) search.focus();
  else if (event.key === "Enter" && event.target === search) listBox.focus();
  else if (event.key === "Enter" && event.target === listBox) pane.focus();
  else if (event.key === "Escape") {
    if (!pane.contains(document.activeElement)) clearFilters();
    listBox.focus();
  } else return;
  event.preventDefault();
});

const linkedRow = (): Row | undefined => store.rows.find((row) => `#${row.reference}` === location.hash);
addEventListener("hashchange", () => clearFilters(linkedRow()));
form.addEventListener("input", () => filter());
fillMenus(store.rows);
filter(linkedRow());
listBox.focus();
