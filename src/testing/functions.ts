// Runs ZMF's functions for a test: one, or those of a package's whole life.
import type { Layouts } from "../areas/layouts.ts";
import { HllxError } from "../common/errors.ts";
import { didYouMean } from "../common/suggest.ts";
import { excerpt } from "../common/text.ts";
import { runWithExits } from "../host/run-function.ts";
import type { CallContext } from "../services/service.ts";
import { requestTags } from "../services/zmf/area-tags.ts";
import { functions } from "../services/zmf/functions/index.ts";
import type { Zmf } from "../services/zmf/index.ts";
import type { Tags } from "../services/zmf/tables/tags.ts";
import { readTags } from "../services/zmf/values.ts";
import { defaultPackage } from "./defaults.ts";
import type { FunctionName, FunctionResult } from "./function-types.ts";

const byName = new Map(functions.map((definition) => [definition.command.join(" "), definition]));

/** A service would skip an unknown tag, and the test would then pass without it. */
function refuseUnknownTags(name: string, tags: Tags, request: object): void {
  readTags(tags, request, {
    problem: () => undefined,
    unknown(_path, message) {
      throw new HllxError("BAD_INPUT", `${name}: ${message()}`);
    },
  });
}

export async function runNamed(
  { zmf, layouts, context }: { zmf: Zmf; layouts: Layouts; context: CallContext },
  name: FunctionName,
  given: { package?: unknown; applName?: string } = {},
): Promise<Omit<FunctionResult, "requests">> {
  const definition = byName.get(name);
  if (!definition) {
    throw new HllxError("BAD_INPUT", `${excerpt(name)} is not a function.${didYouMean(name, byName.keys())}`);
  }
  refuseUnknownTags(name, requestTags(definition.service, layouts), given);
  const request = name === "package create" ? defaultPackage(zmf.handlerContext(context).site, given) : given;
  const { outcome, steps, reply, warnings } = await runWithExits(zmf, layouts, definition, request, context);
  const packageName = given.package ?? reply.results[0]?.package;
  return {
    function: name,
    outcome,
    package: typeof packageName === "string" ? packageName : "",
    ...(reply as Pick<FunctionResult, keyof typeof reply>),
    exits: steps.map(({ result }) => result).filter((result) => result.outcome !== "skipped"),
    warnings,
  };
}
