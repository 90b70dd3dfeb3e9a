import type { Layout } from "../../../areas/layout.ts";
import type { Area } from "../../../areas/layouts.ts";
import { userFieldsOf } from "../../../areas/user-fields.ts";
import type { RexxSettings } from "../exit/main.ts";
import { rexxNames } from "../exit/stems.ts";
import { requestShapes } from "../../../services/zmf/request-shapes.ts";
import { bundleRuntime } from "../../javascript/bundle.ts";
import type { Bundle, LanguageProject } from "../../language.ts";
import { eventVariables } from "./event-variables.ts";
import { memberName } from "./files.ts";

/** The `runtime` of a REXX exit's program. */
export function rexxRuntime(bundle: Bundle, area: Area, project: LanguageProject<{ ascii: boolean }>): Promise<string> {
  const entry = bundle.needsCompiler ? "languages/rexx/exit/main-interpreting" : "languages/rexx/exit/main";
  const layout = project.layouts[area];
  const settings: RexxSettings = {
    names: rexxNames({ ...layout, fields: { ...layout.fields, ...namedUserFields(bundle, layout) } }),
    charset: project.settings.ascii ? "ascii" : project.codePage,
    externalName: memberName(bundle.name),
    eventVariables: eventVariables(project.eventServer),
    requestTags: JSON.stringify(requestShapes(project.layouts)),
  };
  return bundleRuntime(entry, settings);
}

/**
 * Setting and reading back every user field would add a third to a call. So an exec gets those that it names, in full or
 * by a beginning to which it may add a number, as in VALUE("userVarLen8"n).
 */
function namedUserFields({ code, needsCompiler }: Bundle, layout: Layout): Layout["fields"] {
  const beginnings = [...new Set(code.toUpperCase().match(/USER(?:VAR(?:LEN)?|OPTION(?!S))\d*/g))];
  const isNamed = (name: string): boolean => beginnings.some((each) => name.toUpperCase().startsWith(each));
  return Object.fromEntries(Object.entries(userFieldsOf(layout)).filter(([name]) => needsCompiler || isNamed(name)));
}
