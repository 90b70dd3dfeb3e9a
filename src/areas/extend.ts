// The `layouts` section of hllx.yaml, where a site adds to the built-in layouts.
import * as z from "zod";
import { dictionary, flag, mapping, oneOf, text, wholeNumber } from "../common/schema.ts";
import { didYouMean } from "../common/suggest.ts";
import { excerpt } from "../common/text.ts";
import { laterLast, withoutRedefined } from "./first-release.ts";
import type { ChainLayout, FieldLayout, Layout } from "./layout.ts";
import { areaNames, builtInLayouts, type Area, type Layouts } from "./layouts.ts";

export const longestField = 32_767;

const common = { about: text().optional(), le: text("a name").optional() };
const fieldShape = {
  length: wholeNumber(1, longestField).optional(),
  ...common,
  format: oneOf(["date", "time", "number"]).optional(),
};
// Only a whole chain can be read-only: blocks have no identity by which to tell an edited one from a new one.
const blockField = mapping(fieldShape, { shorthand: "length" });
const field = mapping({ ...fieldShape, readOnly: flag().optional() }, { shorthand: "length" });
const chain = mapping({ fields: dictionary(blockField).optional(), ...common, readOnly: flag().optional() });
const headerNames = `function externalName callOrigin userid zmfSubs db2Subs evSrvActive proceed shortMsg longMsg
  cursorField dataChanged dataLocked`.split(/\s+/);
const header = mapping(Object.fromEntries(headerNames.map((name) => [name, text("a name").optional()])));
const additions = mapping({
  header: header.optional(),
  fields: dictionary(field).optional(),
  chains: dictionary(chain).optional(),
});

type Path = string[];
type Report = (path: Path, message: string) => void;

/** Names in use, in lower case because REXX ignores case, each with what uses it. */
type Taken = Map<string, string>;

const javaScriptNames = [
  ...Object.getOwnPropertyNames(Object.prototype),
  "next",
  "head",
  "then",
  "toJSON",
  "prototype",
];
const rexxNames = [...headerNames, "rc", "result", "sigl"];
export const reservedNames = [...javaScriptNames, ...rexxNames];
export const namePattern = /^[A-Za-z]\w{0,63}$/;

function leNamesIn(items: Layout["fields"] | Layout["chains"]): [string, string][] {
  return Object.entries<FieldLayout | ChainLayout>(items).flatMap(([name, { le }]) =>
    reserved(le ? [le] : [], `is already the LE name of ${name}`),
  );
}

function namesIn(items: Layout["fields"] | Layout["chains"]): [string, string][] {
  return [
    ...Object.keys(items).flatMap((name) => reserved([name], `is already the name of ${name}`)),
    ...leNamesIn(items),
  ];
}

function reserved(names: string[], why: string): [string, string][] {
  return names.map((name) => [name.toLowerCase(), why]);
}

function extendLayout(builtIn: Layout, added: z.output<typeof additions>, report: Report): Layout {
  const own = { ...added.fields, ...added.chains };
  const base = { fields: withoutRedefined(builtIn.fields, own), chains: withoutRedefined(builtIn.chains, own) };
  const inJavaScript = reserved(javaScriptNames, "is reserved, since it has a meaning in JavaScript or in a chain");
  const inArea: Taken = new Map([
    ...inJavaScript,
    ...reserved(rexxNames, "is reserved, since every REXX exit has a variable of that name"),
    ...namesIn(base.fields),
    ...namesIn(base.chains),
    ...Object.values(base.chains).flatMap(({ fields }) => leNamesIn(fields)),
  ]);

  function claim(name: string, use: string, path: Path, scopes: Taken[]): void {
    const clash = scopes.map((taken) => taken.get(name.toLowerCase())).find(Boolean);
    if (clash) report(path, `${name} ${clash}. Choose another name; letter case is ignored.`);
    else if (!namePattern.test(name)) {
      report(path, `"${excerpt(name)}" cannot be a name. Use a letter, then up to 63 letters, digits or underscores.`);
    } else for (const taken of scopes) taken.set(name.toLowerCase(), `is already the ${use}`);
  }

  /** Claims an item's names, and gives the plain one. A built-in item can gain an LE name, a length and a description. */
  function admit(
    known: Layout["fields"] | Layout["chains"],
    typed: string,
    item: Record<string, unknown>,
    path: Path,
    taken: Taken,
  ): string {
    const name = Object.keys(known).find((other) => other.toLowerCase() === typed.toLowerCase());
    const old: Record<string, unknown> | undefined =
      name === undefined ? undefined : { readOnly: false, ...known[name] };
    if (!old) claim(typed, `name of ${typed}`, path, [taken]);
    for (const key of old ? ["format", "readOnly", ...(old.le ? ["le"] : [])] : []) {
      if (item[key] === undefined || item[key] === old?.[key]) continue;
      report([...path, key], `${name} is built in, and its ${key === "le" ? "LE name" : key} cannot be changed.`);
    }
    if (typeof item.le === "string" && !old?.le) {
      claim(item.le, `LE name of ${name ?? excerpt(typed)}`, [...path, "le"], [taken, inArea]);
    }
    return name ?? typed;
  }

  function extendFields(
    known: Layout["fields"],
    items: Record<string, z.output<typeof field>>,
    at: Path,
    taken: Taken,
  ): Layout["fields"] {
    const fields = new Map(Object.entries(known));
    for (const [typed, item] of Object.entries(items)) {
      const path = [...at, "fields", typed];
      const name = admit(known, typed, item, path, taken);
      const merged = { length: 0, about: "", ...fields.get(name), ...item };
      if (!merged.length)
        report(path, `${excerpt(typed)} is a new field, so it needs a length.${didYouMean(typed, Object.keys(known))}`);
      fields.set(name, merged);
    }
    return laterLast(fields);
  }

  for (const [name, le] of Object.entries(added.header ?? {})) {
    if (le !== undefined) claim(le, `LE name of ${name}`, ["header", name], [inArea]);
  }
  const fields = extendFields(base.fields, added.fields ?? {}, [], inArea);
  const chains = new Map(Object.entries(base.chains));
  for (const [typed, item] of Object.entries(added.chains ?? {})) {
    const path = ["chains", typed];
    const name = admit(base.chains, typed, item, path, inArea);
    const known = withoutRedefined(chains.get(name)?.fields ?? {}, item.fields);
    const blockFields = extendFields(known, item.fields ?? {}, path, new Map([...inJavaScript, ...namesIn(known)]));
    const count = Object.keys(blockFields).length;
    if (count === 0)
      report(
        path,
        `${excerpt(typed)} is a new chain, so it needs fields.${didYouMean(typed, Object.keys(base.chains))}`,
      );
    // Callers and exits give such a chain as plain strings, which would stop working.
    if (count > 1 && Object.keys(known).length === 1) {
      report(path, `${name} is a chain of lines and cannot take more fields. Add a chain of your own.`);
    }
    chains.set(name, { about: "", ...chains.get(name), ...item, fields: blockFields });
  }
  return { ...builtIn, ...(added.header && { header: added.header }), fields, chains: laterLast(chains) };
}

const areas = Object.fromEntries(areaNames.map((area) => [area, additions.optional()])) as Record<
  Area,
  z.ZodOptional<typeof additions>
>;

/** Gives every area's layout, with the site's additions. */
export const layoutsSchema: z.ZodType<Layouts> = mapping(areas)
  .optional()
  .transform((site, context) => {
    const layouts = { ...builtInLayouts };
    for (const area of areaNames) {
      const added = site?.[area];
      if (!added) continue;
      layouts[area] = extendLayout(layouts[area], added, (path, message) =>
        context.addIssue({ code: "custom", path: [area, ...path], message }),
      );
    }
    return layouts;
  });
