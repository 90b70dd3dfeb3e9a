// --match THEIRS=OURS: gives one of our fields or chains the name that it has in the site's copybook.
import { headerFields, type Storage } from "../../../areas/copybook/index.ts";
import { layoutRows } from "../../../areas/describe.ts";
import { namePattern } from "../../../areas/extend.ts";
import type { Layout } from "../../../areas/layout.ts";
import { builtInLayouts, type Area } from "../../../areas/layouts.ts";
import { userFieldsOf } from "../../../areas/user-fields.ts";
import { HllxError } from "../../../common/errors.ts";
import { didYouMean } from "../../../common/suggest.ts";
import { excerpt } from "../../../common/text.ts";
import { chainEntry, fieldEntry, leNameOf, sameName } from "./entries.ts";
import type { LayoutFile } from "./layout-file.ts";

/** Something in a layout that can have an LE name. */
interface Target {
  /** As it is typed: `packageTitle`, `siteInfo.siteName` or `proceed`. */
  label: string;
  kind: "header" | "field" | "userField" | "chain" | "blockField";
  name: string;
  chain?: string;
  le?: string;
  /** Whether only hllx.yaml has it. */
  added?: boolean;
}

export interface Match {
  typed: string;
  theirs: string;
  target: Target;
}

const refusal = (typed: string, problem: string): HllxError =>
  new HllxError("BAD_INPUT", `--match ${excerpt(typed, 80)}: ${problem}`);

function targetsIn(layout: Layout): Target[] {
  const builtIn = builtInLayouts[layout.area as Area];
  return [
    ...Object.keys(headerFields).map((name): Target => ({
      label: name,
      kind: "header",
      name,
      le: layout.header?.[name],
    })),
    ...layoutRows(layout, builtIn).map(({ kind, name, chain, le }): Target => {
      const ours = chain ? builtIn.chains[chain]?.fields : { ...builtIn.fields, ...builtIn.chains };
      return {
        label: chain ? `${chain}.${name}` : name,
        kind,
        name,
        chain,
        le,
        added: !Object.hasOwn(ours ?? {}, name),
      };
    }),
    ...Object.keys(userFieldsOf(layout)).map((name): Target => ({ label: name, kind: "userField", name })),
  ];
}

function pathOf({ kind, name, chain = "" }: Target): string[] {
  if (kind === "blockField") return ["chains", chain, "fields", name];
  return [kind === "header" ? "header" : kind === "chain" ? "chains" : "fields", name];
}

/** Writes one match into the file, and takes the name away from whatever had it, such as a field of an earlier import. */
export function applyMatch(file: LayoutFile, typed: string): Match {
  const [, theirs = "", ours = ""] = /^\s*([^=\s]+)\s*=\s*([^=\s]+)\s*$/.exec(typed) ?? [];
  if (!namePattern.test(leNameOf(theirs))) {
    throw refusal(typed, "write the copybook's name and then hllx's, as in PCRTTITL=packageTitle.");
  }
  const layout = file.read();
  const targets = targetsIn(layout);
  const target = targets.find(({ label }) => sameName(label, ours));
  if (!target) {
    const inBlock = targets.find(({ name }) => sameName(name, ours));
    const labels = targets.map(({ label }) => label);
    const hint = inBlock ? ` Did you mean ${inBlock.label}?` : didYouMean(ours, labels);
    const advice = hint || ` \`hllx points ${layout.area}\` lists them.`;
    throw refusal(typed, `${excerpt(ours)} is not a field or chain of ${layout.area}.${advice}`);
  }
  const match = { typed, theirs, target };
  if (sameName(target.le, theirs) || sameName(target.name, theirs)) return match;
  for (const { label, le } of targetsIn(builtInLayouts[layout.area as Area])) {
    if (le && (label === target.label || sameName(le, theirs))) throw refusal(typed, `${label} is always ${le}.`);
  }

  const holder = targets.find(({ le, name, added }) => sameName(le ?? (added ? name : undefined), theirs));
  if (holder) file.remove(holder.added || holder.kind === "header" ? pathOf(holder) : [...pathOf(holder), "le"]);

  const { kind, name } = target;
  const le = leNameOf(theirs).toUpperCase();
  const chain = layout.chains[target.chain ?? ""];
  const field = (chain?.fields ?? { ...layout.fields, ...userFieldsOf(layout) })[name];
  if (kind === "header") file.merge({ header: { [name]: le } });
  else if (!field) file.merge({ chains: { [name]: { le } } });
  else {
    const fields = { [name]: fieldEntry(field, { le }, field.later ?? kind === "userField") };
    file.merge(chain ? { chains: { [target.chain ?? ""]: chainEntry(chain, fields) } } : { fields });
  }
  return match;
}

/** Throws unless the copybook has the name, in the place where the target belongs. */
export function checkMatch({ typed, theirs, target }: Match, storage: Storage, file: string): void {
  const { kind, name, chain } = target;
  const block = storage.chains[chain ?? name];
  if (chain && !block) {
    throw refusal(typed, `say also which record of ${file} is ${chain}, with --match RECORD=${chain}.`);
  }
  const items = kind === "header" ? storage.header : (chain && block ? block : storage).fields;
  const found = kind === "chain" ? block?.record : Object.entries(items).find(([key]) => key === name)?.[1];
  if (sameName(found?.name, theirs)) return;
  const place = kind === "chain" ? "that a pointer leads to" : `in ${(chain && block ? block : storage).record.name}`;
  throw refusal(typed, `${file} has no ${kind === "chain" ? "record" : "field"} ${theirs} ${place}.`);
}
