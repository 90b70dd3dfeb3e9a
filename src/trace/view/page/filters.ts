import { grouped, printable } from "../../../common/text.ts";
import type { Row } from "../row.ts";
import { byId } from "./dom.ts";

const menus = ["point", "userid", "outcome"] as const;
const texts = new WeakMap<Row, string>();

/** Fills the form's menus with what the rows hold. Options are only added, so a choice or an open menu stays. */
export function fillMenus(rows: readonly Row[]): void {
  for (const key of menus) {
    const select = byId(key, HTMLSelectElement);
    const groups = Map.groupBy(rows, (row) => row[key]);
    const options = new Map([...select.options].slice(1).map((option) => [option.value, option]));
    let following: HTMLOptionElement | undefined;
    for (const name of [...new Set([...options.keys(), ...groups.keys()])].sort().reverse()) {
      const option = options.get(name) ?? new Option("", name);
      option.text = `${printable(name)} (${grouped(groups.get(name)?.length ?? 0)})`;
      if (!options.has(name)) select.add(option, following);
      following = option;
    }
  }
}

function textOf(row: Row): string {
  const { reference, point, userid, outcome, packageName, summary, keywords } = row;
  const text =
    texts.get(row) ?? [reference, point, userid, outcome, packageName, summary, keywords].join("\n").toLowerCase();
  texts.set(row, text);
  return text;
}

/** The rows that match the form. */
export function matching(rows: readonly Row[]): Row[] {
  const words = byId("search", HTMLInputElement).value.toLowerCase().split(/\s+/).filter(Boolean);
  const chosen = menus.flatMap((key) => {
    const select = byId(key, HTMLSelectElement);
    return select.selectedIndex > 0 ? [[key, select.value] as const] : [];
  });
  return rows.filter(
    (row) => chosen.every(([key, name]) => row[key] === name) && words.every((word) => textOf(row).includes(word)),
  );
}
