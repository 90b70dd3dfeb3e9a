import { grouped, printable } from "../../../common/text.ts";
import type { Row } from "../row.ts";
import { byId } from "./dom.ts";

const menus = ["point", "userid", "outcome"] as const;

/** Fills the form's menus with what the rows hold. Returns a function that lists the rows matching the form. */
export function openFilters(rows: readonly Row[]): () => Row[] {
  const search = byId("search", HTMLInputElement);
  const selects = menus.map((key) => {
    const select = byId(key, HTMLSelectElement);
    const groups = [...Map.groupBy(rows, (row) => row[key])].sort(([a], [b]) => (a < b ? -1 : 1));
    for (const [name, own] of groups) select.add(new Option(`${printable(name)} (${grouped(own.length)})`, name));
    return { key, select };
  });
  const texts = rows.map((row) =>
    [row.reference, row.point, row.userid, row.outcome, row.summary, row.keywords].join("\n").toLowerCase(),
  );

  return () => {
    const words = search.value.toLowerCase().split(/\s+/);
    const chosen = selects.flatMap(({ key, select }) =>
      select.selectedIndex > 0 ? [[key, select.value] as const] : [],
    );
    return rows.filter(
      (row, i) => chosen.every(([key, name]) => row[key] === name) && words.every((word) => texts[i]?.includes(word)),
    );
  };
}
