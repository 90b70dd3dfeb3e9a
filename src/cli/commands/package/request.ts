// Makes a service's request from a command line. Arguments and --set override --file.
import type { CodePage } from "../../../common/code-pages.ts";
import { HllxError } from "../../../common/errors.ts";
import { isMapping } from "../../../common/schema.ts";
import { didYouMean } from "../../../common/suggest.ts";
import { excerpt } from "../../../common/text.ts";
import type { Problem } from "../../../common/yaml-file.ts";
import { tagNameInAnyCase } from "../../../services/zmf/lenient.ts";
import type { Row } from "../../../services/zmf/tables/service.ts";
import type { Tags } from "../../../services/zmf/tables/tags.ts";
import { readTags } from "../../../services/zmf/values.ts";
import { readDataFile, readSetting } from "../../call-data.ts";

const badInput = (message: string): HllxError => new HllxError("BAD_INPUT", message);

/** The tags that NAME.TYPE stands for. Services differ in what they call the component. */
export function componentTagsOf(tags: Tags): { name: string; type: string } | undefined {
  const first = (...names: string[]): string | undefined => names.find((name) => name in tags);
  const name = first("component", "oldComponent", "sourceComponent", "targetComponent");
  const type = first("componentType", "sourceComponentType", "targetComponentType");
  return name && type ? { name, type } : undefined;
}

/** The group in which promote and demote take components, each with its own type. */
export const componentGroup = "componentNameAndType";

function readArguments(tags: Tags, [name, ...components]: readonly string[]): Row {
  const row: Row = name === undefined ? {} : { package: name.toUpperCase() };
  if (components.length === 0) return row;
  const parts = components.map((text) => {
    const [, typed = text, type] = /^(.+)\.([^.]+)$/s.exec(text) ?? [];
    // A longer name is a zFS file's, in which case matters.
    const componentName = typed.length <= 8 ? typed.toUpperCase() : typed;
    return { componentName, componentType: type?.toUpperCase() };
  });
  const target = componentTagsOf(tags);
  if (!target) return { ...row, [componentGroup]: parts };
  const types = [...new Set(parts.flatMap(({ componentType }) => componentType ?? []))];
  if (types.length > 1) throw badInput(`One request takes components of one type, not ${excerpt(types.join(", "))}.`);
  if (parts.length > 1 && !tags[target.name]?.repeats) throw badInput("This function takes one component at a time.");
  return {
    ...row,
    [target.name]: parts.map(({ componentName }) => componentName),
    ...(types[0] && { [target.type]: types[0] }),
  };
}

function readSettings(tags: Tags, settings: readonly string[]): Row {
  const row: Record<string, string[]> = {};
  for (const [typed, value] of settings.map(readSetting)) {
    const name = tagNameInAnyCase(tags, typed);
    if (name === undefined) {
      const hint = didYouMean(typed, Object.keys(tags)) || " --help lists them.";
      throw badInput(`--set: ${excerpt(typed)} is not a tag of this function.${hint}`);
    }
    if (tags[name]?.kind === "group") throw badInput(`--set: ${name} holds tags of its own, so give it with --file.`);
    row[name] = [...((tags[name]?.repeats && row[name]) || []), value];
  }
  // An update keeps the stored value of an empty tag, unless clearTag names it.
  const emptied = Object.keys(row).filter((name) => name !== "clearTag" && row[name]?.every((value) => value === ""));
  return tags.clearTag && emptied.length > 0 ? { ...row, clearTag: [...(row.clearTag ?? []), ...emptied] } : row;
}

/** Says how to give a required tag, since a command line has no tags as such. */
function hintFor(tags: Tags, message: string): string {
  const name = /^(\w+) is required\.$/.exec(message)?.[1];
  if (name === undefined) return "";
  if (name === "package") return " Give its name as the first argument.";
  const isArgument = Object.values(componentTagsOf(tags) ?? {}).includes(name);
  return isArgument ? " Give NAME.TYPE after the package, as in ACPSRC1A.SRC." : ` Add --set ${name}=VALUE.`;
}

/** An unknown tag is an error here, although a service would skip it: on a command line it is a typing mistake. */
export function readRequest(
  tags: Tags,
  args: readonly string[],
  options: { file?: string; set?: string[]; codePage: CodePage; fixed?: Row },
): Row {
  const typed = { ...readArguments(tags, args), ...readSettings(tags, options.set ?? []), ...options.fixed };
  const file = options.file === undefined ? undefined : readDataFile(options.file, options.codePage);
  const saved = file?.value ?? {};
  if (file && !isMapping(saved)) throw file.error({ path: [], message: "it should hold tags and their values." });
  const kept = Object.entries(saved).filter(([name]) => !Object.hasOwn(typed, tagNameInAnyCase(tags, name) ?? name));

  const problems: Problem[] = [];
  const request = readTags(
    tags,
    { ...Object.fromEntries(kept), ...typed },
    {
      handWritten: true,
      problem: (path, message) => problems.push({ path, message }),
      unknown: (path, message) => (problems.push({ path, message: message() }), false),
    },
  );
  const inFile = problems.filter(({ path }) => kept.some(([name]) => name === path[0]));
  if (file && inFile.length > 0) throw file.error(...inFile);
  const lines = problems.map(({ message }) => message + hintFor(tags, message));
  if (lines.length > 0) throw badInput(lines.join("\n"));
  return request;
}
