import type { Layout } from "../../../areas/layout.ts";
import type { RexxSettings } from "../exit/main.ts";
import { rexxNames } from "../exit/stems.ts";
import { requestShapes } from "../../../services/zmf/request-shapes.ts";
import { bundleRuntime, type Bundle } from "../../javascript/bundle.ts";
import type { Config } from "../../../config/load.ts";
import { memberName } from "./files.ts";

/** The `runtime` of a REXX exit's program. */
export async function rexxRuntime(bundle: Bundle, layout: Layout, config: Config, cacheDir?: string): Promise<string> {
  const entry = bundle.rexx?.interprets ? "languages/rexx/exit/main-interpreting" : "languages/rexx/exit/main";
  const settings: RexxSettings = {
    names: rexxNames(layout),
    charset: config.rexx.ascii ? "ascii" : config.codePage,
    externalName: memberName(bundle.name),
    requestTags: JSON.stringify(requestShapes(config.layouts)),
  };
  return `${await bundleRuntime(cacheDir, entry)}().install.bind(undefined, ${JSON.stringify(settings)})`;
}
