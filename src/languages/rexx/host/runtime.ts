import type { Area } from "../../../areas/layouts.ts";
import { userFieldsOf } from "../../../areas/user-fields.ts";
import type { RexxSettings } from "../exit/main.ts";
import { rexxNames } from "../exit/stems.ts";
import { requestShapes } from "../../../services/zmf/request-shapes.ts";
import { bundleRuntime } from "../../javascript/bundle.ts";
import type { Bundle, LanguageProject } from "../../language.ts";
import { memberName } from "./files.ts";

/** The `runtime` of a REXX exit's program. */
export function rexxRuntime(bundle: Bundle, area: Area, project: LanguageProject<{ ascii: boolean }>): Promise<string> {
  const entry = bundle.needsCompiler ? "languages/rexx/exit/main-interpreting" : "languages/rexx/exit/main";
  const layout = project.layouts[area];
  // Setting and reading back up to 128 variables would slow every call, so only an exec that may name one gets them.
  const userFields = bundle.needsCompiler || /userVar|userOption(?!s)/i.test(bundle.code) ? userFieldsOf(layout) : {};
  const settings: RexxSettings = {
    names: rexxNames({ ...layout, fields: { ...layout.fields, ...userFields } }),
    charset: project.settings.ascii ? "ascii" : project.codePage,
    externalName: memberName(bundle.name),
    requestTags: JSON.stringify(requestShapes(project.layouts)),
  };
  return bundleRuntime(entry, settings);
}
