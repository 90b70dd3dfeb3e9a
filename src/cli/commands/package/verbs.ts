// Declares a command for each of ZMF's functions.
import type { Command } from "commander";
import { columns } from "../../../common/text.ts";
import { create } from "../../../services/zmf/functions/create.ts";
import { pointsCalledBy, type ZmfFunction } from "../../../services/zmf/functions/function.ts";
import { functions } from "../../../services/zmf/functions/index.ts";
import { searchPackages } from "../../../services/zmf/tables/search.ts";
import type { ServiceTable } from "../../../services/zmf/tables/service.ts";
import type { Tag, Tags } from "../../../services/zmf/tables/tags.ts";
import { addCommand, addDataOptions } from "../../options.ts";
import { componentGroup, componentTagsOf } from "./request.ts";
import { createPackage, listPackages, runFunction, type FunctionOptions } from "./run.ts";

const statusHelp = `Exit status: 0 done, 4 refused by an exit or done with a warning,
8 an exit failed or ZMF rejected the request, 12 bad input.`;

const createHelp = `
The file holds the PCRE fields, which \`hllx points PCRE\` lists. An installDate of
"next" is the first day after today on which the site's calendar has room.

Examples:
  hllx package create samples/packages/create.yaml --user WSER58
  hllx package create samples/packages/create.yaml --set workChangeRequest=

${statusHelp}`;

function describeTag(tag: Tag): string {
  if (tag.kind === "group") return `a list, in --file, of ${Object.keys(tag.tags).join(", ")}`;
  const forms = { text: `up to ${tag.length} characters`, integer: "a number", date: "yyyymmdd", time: "hhmm" };
  const form = tag.kind === "codes" ? tag.codes?.join(", ") : forms[tag.kind];
  return [form, tag.required && "required", tag.repeats && "repeats", tag.wildcards && "takes * and ?"]
    .filter(Boolean)
    .join("; ");
}

/** A numbered series, such as jobCard01 to jobCard04, takes one line. */
function tagsHelp(tags: Tags, given: readonly (string | undefined)[]): string[] {
  const listed = Object.entries(tags).filter(([name]) => !given.includes(name));
  const series = Map.groupBy(listed, ([name]) => name.replace(/\d+$/, "#"));
  const rows = [...series.values()].map((members) => {
    const names = members.map(([name]) => name);
    const forms = new Set(members.map(([, tag]) => describeTag(tag)));
    return [
      names.length > 2 ? `${names[0]} … ${names.at(-1)}` : names.join(", "),
      forms.size > 1 ? "lengths differ" : [...forms].join(""),
    ];
  });
  return rows.length === 0 ? [] : ["", "Tags for --set and --file:", ...columns(rows, "  ")];
}

function addVerb(parent: Command, verb: string, service: ServiceTable, fixed: string[] = []): Command {
  const { request } = service;
  const command = addDataOptions(addCommand(parent, verb), "set a tag, overriding the file; repeat it for each value")
    .option("--file <file>", "the request's tags as JSON or YAML; - is standard input")
    .argument("[package]", "the package, such as ACTP000001");
  const component = service === searchPackages ? undefined : componentTagsOf(request);
  if (component ?? request[componentGroup]) command.argument("[components...]", "NAME.TYPE, such as ACPSRC1A.SRC");
  const given = ["package", componentGroup, component?.name, component?.type, ...fixed];
  return command.addHelpText("after", tagsHelp(request, given).join("\n"));
}

function addFunction(parent: Command, definition: ZmfFunction): void {
  const { command, about, service, from, when = {} } = definition;
  const points = pointsCalledBy(definition);
  const facts = columns([
    ["Service:", service.name],
    ...(from ? [["From status:", from.join(", ")]] : []),
    ...(points.length > 0 ? [["Exit points:", points.join(", ")]] : []),
  ]);
  addVerb(parent, command[1], service, Object.keys(when))
    .description(about.charAt(0).toLowerCase() + about.slice(1))
    .addHelpText("after", ["", ...facts, "", statusHelp].join("\n"))
    // Commander gives the command last, however many arguments it has.
    .action((...args: unknown[]) => {
      const own = args.at(-1) as Command;
      return runFunction(definition, own.args, own.opts<FunctionOptions>());
    });
}

function addCreate(parent: Command): void {
  addDataOptions(addCommand(parent, "create"))
    .summary("create a package")
    .description("Run the exits of each panel, then create the package between its service exits.")
    .argument("<file>", "the package as JSON or YAML; - is standard input")
    .addHelpText("after", createHelp)
    .action(createPackage);
}

export function addVerbs(parent: Command): void {
  parent.configureHelp({ subcommandTerm: (command) => command.name() });
  for (const definition of functions.filter(({ command }) => command[0] === parent.name())) {
    if (definition === create) addCreate(parent);
    else addFunction(parent, definition);
  }
  if (parent.name() === "package") {
    addVerb(parent, "list", searchPackages)
      .description("list packages with their status; the name may have * and ?")
      .action(listPackages);
  }
}
