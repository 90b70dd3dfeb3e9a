// The functions of numbers, and DATATYPE.

import { isHexadecimal } from "../digit-groups.ts";
import { toValue } from "../numbers/decimal.ts";
import { compareNumbers, isNumber, type Numeric, plus, toWhole } from "../numbers/index.ts";
import { toWholeDecimal } from "../numbers/whole.ts";
import { text, type Value } from "../value.ts";
import {
  type Argument,
  badArgument,
  type Builtin,
  type BuiltinContext,
  type Builtins,
  incorrectCall,
  option,
} from "./builtin.ts";
import { formatFunctions, numberArgument } from "./numeric-format.ts";
import { random } from "./numeric-random.ts";

/** TSO/E's limit on the arguments of any call. */
const MAX_ARGUMENTS = 20;

function rounded(name: string, place: number, value: Argument, numeric: Numeric): Value {
  if (value === undefined) throw incorrectCall(name, `needs argument ${String(place)}`);
  if (!isNumber(value)) throw badArgument(name, place, "a number", value);
  return plus(value, numeric);
}

/** Of equal numbers, such as 1 and 1.0, the first is the result. */
function extreme(name: string, direction: 1 | -1): Builtin {
  return {
    min: 1,
    max: MAX_ARGUMENTS,
    run({ numeric }, ...values) {
      const exact = numeric.fuzz === 0 ? numeric : { ...numeric, fuzz: 0 };
      const count = values.findLastIndex((value) => value !== undefined) + 1;
      let best = rounded(name, 1, values[0], numeric);
      for (let index = 1; index < count; index++) {
        const next = rounded(name, index + 1, values[index], numeric);
        if (direction * compareNumbers(next, best, exact) > 0) best = next;
      }
      return best;
    },
  };
}

function hasType(value: Value, type: string, { numeric, charset }: BuiltinContext): boolean {
  switch (type) {
    case "A":
      return /^[A-Za-z0-9]+$/.test(text(value));
    case "B":
      return /^[01]+$/.test(text(value));
    case "L":
      return /^[a-z]+$/.test(text(value));
    case "M":
      return /^[A-Za-z]+$/.test(text(value));
    case "N":
      return isNumber(value);
    case "S":
      return charset.symbol.test(text(value));
    case "U":
      return /^[A-Z]+$/.test(text(value));
    case "W":
      return toWhole(value, numeric) !== undefined || toWholeDecimal(value, numeric.digits) !== undefined;
    case "X":
      return isHexadecimal(text(value));
    default:
      // C and D ask for double-byte text, which none of our code pages has.
      return false;
  }
}

export const numericFunctions: Builtins = {
  ...formatFunctions,
  ABS: {
    min: 1,
    max: 1,
    run({ numeric }, value: Value) {
      if (typeof value === "number") return plus(Math.abs(value), numeric);
      const { digits, exponent } = numberArgument("ABS", 1, value, numeric);
      return toValue({ negative: false, digits, exponent }, numeric);
    },
  },
  DATATYPE: {
    min: 1,
    max: 2,
    run(context, value: Value, type) {
      if (type === undefined) return isNumber(value) ? "NUM" : "CHAR";
      return hasType(value, option("DATATYPE", 2, type, "ABCDLMNSUWX"), context) ? 1 : 0;
    },
  },
  MAX: extreme("MAX", 1),
  MIN: extreme("MIN", -1),
  RANDOM: random,
  SIGN: {
    min: 1,
    max: 1,
    run: ({ numeric }, value: Value) => Math.sign(compareNumbers(rounded("SIGN", 1, value, numeric), 0, numeric)),
  },
};
