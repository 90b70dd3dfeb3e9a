import { ownValue } from "../../../common/own-value.ts";
import type { Builtin, Builtins } from "./builtin.ts";
import { conversionFunctions } from "./conversion.ts";
import { cuttingFunctions } from "./cutting.ts";
import { dateFunctions } from "./date.ts";
import { mappingFunctions } from "./mapping.ts";
import { numericFunctions } from "./numeric.ts";
import { searchingFunctions } from "./searching.ts";
import { timeFunctions } from "./time.ts";
import { wordFunctions } from "./words.ts";

/** The functions that need nothing of the interpreter but a `BuiltinContext`. */
export const builtins: Builtins = {
  ...conversionFunctions,
  ...cuttingFunctions,
  ...dateFunctions,
  ...mappingFunctions,
  ...numericFunctions,
  ...searchingFunctions,
  ...timeFunctions,
  ...wordFunctions,
};

export function findBuiltin(name: string): Builtin | undefined {
  return ownValue(builtins, name);
}
