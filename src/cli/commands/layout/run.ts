import { copybookOf, prefixOf, readCopybook, storageOf } from "../../../areas/copybook/index.ts";
import { areaNames, isArea, type Area } from "../../../areas/layouts.ts";
import { HllxError } from "../../../common/errors.ts";
import { labelOf } from "../../../common/read-file.ts";
import { didYouMean } from "../../../common/suggest.ts";
import { excerpt } from "../../../common/text.ts";
import { configName, loadConfig } from "../../../config/load.ts";
import type { CommonOptions } from "../../options.ts";
import { print, printJson, status } from "../../terminal.ts";
import { LayoutFile } from "./layout-file.ts";
import { applyMatch, checkMatch } from "./matches.ts";
import { planImport } from "./plan.ts";
import { isInDoubt, reportLines } from "./report.ts";

interface ImportOptions extends CommonOptions {
  match?: string[];
  dryRun?: boolean;
}

function readArea(typed: string): Area {
  const name = typed.trim().toUpperCase();
  if (isArea(name)) return name;
  const hint = didYouMean(name, areaNames) || ` The areas are ${areaNames.join(", ")}.`;
  throw new HllxError("BAD_INPUT", `${excerpt(typed)} is not an area.${hint}`);
}

export function printCopybook(typed: string, { dir }: CommonOptions): void {
  const area = readArea(typed);
  print(copybookOf(loadConfig(dir, { optional: true, keepUnset: true }).layouts[area]).trimEnd());
}

export function importCopybook(typed: string, path: string, { dir, json, match = [], dryRun }: ImportOptions): void {
  const area = readArea(typed);
  const config = loadConfig(dir, { keepUnset: true });
  const label = labelOf(path);
  const text = readCopybook(path, { codePage: config.codePage, label });
  const file = new LayoutFile(config, area);
  // Chains first: a chain of an earlier import is removed whole, and not field by field.
  const inOrder = match.toSorted((a, b) => Number(a.includes(".")) - Number(b.includes(".")));
  const matches = inOrder.map((each) => applyMatch(file, each));
  const layout = file.read();
  const storage = storageOf(text, layout, { file: label, pointerBytes: 4 });
  const { name, line } = storage.record;
  const meant = areaNames.find((other) => other !== area && prefixOf(other) === name);
  if (meant) throw new HllxError("BAD_INPUT", `${label}:${line}: ${name} is the record of ${meant}, not of ${area}.`);
  for (const each of matches) checkMatch(each, storage, label);
  const { entries, findings } = planImport(layout, storage);
  file.merge(entries);
  const { changed } = file;
  const written = changed && !dryRun;
  if (written) file.save();

  if (findings.leftOut.length > 0 || isInDoubt(findings)) process.exitCode = status.warning;
  if (json) return printJson({ area, copybook: label, changed, written, ...findings });
  const unwritten = changed ? "would change, but --dry-run was given." : "was not changed.";
  const outcome = written ? "was written. `hllx check` brings the types of your exits up to date." : unwritten;
  print(...reportLines(findings, label), "", `${configName} ${outcome}`);
  if (written) print("For COBOL exits to COPY this file, its folder must be theirs or be listed in cobol.copybooks.");
}
