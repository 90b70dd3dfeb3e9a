import { resolveName } from "../../areas/data.ts";
import type { Layout } from "../../areas/layout.ts";
import type { CallResult } from "../../areas/result.ts";
import { didYouMean } from "../../common/suggest.ts";
import { countChars, excerpt, firstChars, trimBlanks } from "../../common/text.ts";

type Decision = Pick<CallResult, "outcome" | "shortMsg" | "longMsg" | "cursorField" | "dataLocked">;

const types = new Map([
  ["proceed", "boolean"],
  ["shortMsg", "string"],
  ["longMsg", "string"],
  ["cursorField", "string"],
  ["dataLocked", "boolean"],
]);

const shownByZmf = { shortMsg: 24, longMsg: 128 };
const keptChars = 512;

/**
 * Reads what an exit returned. If that is invalid, returns a message instead. It is strict, since a typo such as
 * `procede: false` would otherwise let the function go on.
 */
export function readVerdict(returned: unknown, layout: Layout, warn: (message: string) => void): Decision | string {
  if (typeof (returned ?? {}) !== "object" || Array.isArray(returned)) {
    return `the exit returned ${excerpt(JSON.stringify(returned))}. Return nothing, or an object such as { proceed: false }.`;
  }
  const verdict = (returned ?? {}) as Record<string, unknown>;
  for (const [key, value] of Object.entries(verdict)) {
    const type = types.get(key);
    if (!type) {
      const hint = didYouMean(key, types.keys()) || ` It may have ${[...types.keys()].join(", ")}.`;
      return `${excerpt(key)} is no part of a verdict.${hint}`;
    }
    if (typeof value !== type && (value !== null || key === "proceed")) {
      return `${key} should be ${type === "string" ? "text" : "true or false"}, not ${excerpt(JSON.stringify(value))}.`;
    }
  }

  const textOf = (key: string): string => trimBlanks((verdict[key] as string | null | undefined) ?? "");

  function message(key: keyof typeof shownByZmf): string {
    const text = textOf(key);
    const length = countChars(text);
    if (length > shownByZmf[key]) {
      const ours = length > keptChars ? `, and only ${keptChars} are kept here` : "";
      warn(`${key} has ${length} characters; ZMF would cut it at ${shownByZmf[key]}${ours}.`);
    }
    return firstChars(text, keptChars);
  }

  function cursorField(): string {
    const name = firstChars(textOf("cursorField"), keptChars);
    const known = name && resolveName(layout, name);
    if (known !== undefined) return known;
    const hint = didYouMean(name, [...Object.keys(layout.fields), ...Object.keys(layout.chains)]);
    warn(`cursorField ${excerpt(name)} is not a field of ${layout.area}.${hint}`);
    return name;
  }

  return {
    outcome: verdict.proceed === false ? "refused" : "proceed",
    shortMsg: message("shortMsg"),
    longMsg: message("longMsg"),
    cursorField: cursorField(),
    dataLocked: verdict.dataLocked === true,
  };
}
