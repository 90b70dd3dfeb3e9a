import type { FunctionFacts } from "../../src/services/zmf/functions/function.ts";
import { functions } from "../../src/services/zmf/functions/index.ts";
import { componentUserTags, packageUserTags } from "../../src/services/zmf/tables/user-fields.ts";
import { code, table } from "./markdown.ts";

const introduction = `# Functions

Each function of a package's life is a command, an XML service, a \`/zmfrest\` path and a \`zmf\` call. The order of the
steps and the fields that an exit may change are hllx's own: nothing here was run against a real ZMF.
[Exit points](exit-points.md) marks the points that the vendor has published.

A function runs in this order:

1. It checks the request, the user's [access](local-zmf.md#application-access), and the package's status.
2. For a command or the test kit, it calls the exits of its panels. Origin XML has none.
3. It calls the exit before the service, and then any that belong to its work. A refusal or a failure ends it here.
4. It checks the package again and does its work. A refusal leaves nothing behind, but [a crash can](promotion.md).
5. It calls the exit after the service. If that refuses or fails, the return code is 04 and nothing is undone.

With a remote ZMF, only the panels' exits run here. They get the request's tags, and none of the package's other fields.`;

function codes(names: string | readonly string[] | undefined): string {
  return [names ?? []].flat().map(code).join(", ");
}

function link(text: string, page = ""): string {
  return `[${text}](${page}#${text.toLowerCase().replaceAll(" ", "-")})`;
}

function summary({ command, about, from, to }: FunctionFacts): string[] {
  return [link(command.join(" ")), about, from?.join(", ") ?? "", [to ?? []].flat().join(" or ")];
}

/** The user fields are too many to name. */
function writableOf({ writable = [], service, before, panels }: FunctionFacts): string {
  const isUserField = (name: string): boolean => name in packageUserTags || name in componentUserTags;
  const takesUserFields = (before ?? panels) && [...writable, ...Object.keys(service.request)].some(isUserField);
  const named = writable.filter((name) => !isUserField(name)).map(code);
  return [...named, ...(takesUserFields ? ["the [user fields](user-fields.md)"] : [])].join(", ");
}

function section(facts: FunctionFacts): string {
  const { service, rest, when = {} } = facts;
  const chosenBy = Object.entries(when).map(([tag, value]) => `, with ${code(tag)} ${value}`);
  const lines = [
    ["Service", link(service.name, "xml-reference.md") + chosenBy.join("")],
    ["REST", code(`${rest[0]} /zmfrest/${rest[1]}`)],
    ["Access", facts.access],
    ["Panels", codes(facts.panels)],
    ["Before", codes(facts.before)],
    ["During", codes(facts.otherPoints)],
    ["After", codes(facts.after)],
    ["An exit may change", writableOf(facts)],
  ];
  const list = lines.filter(([, value]) => value).map(([label, value]) => `- ${label}: ${value}`);
  return `## ${facts.command.join(" ")}\n\n${list.join("\n")}`;
}

export function functionsPage(): string {
  const overview = table(["Function", "Does", "From status", "To status"], functions.map(summary));
  return [introduction, overview, ...functions.map(section)].join("\n\n");
}
