export { compare, compareNumbers, compareStrictly, equal, strictlyEqual } from "./compare.ts";
export type { Numeric } from "./decimal.ts";
export { add, divide, integerDivide, multiply, negate, plus, power, remainder, subtract } from "./operators.ts";
export { DEFAULT_NUMERIC, withDigits, withForm, withFuzz } from "./settings.ts";
export { isNumber, toWhole, wholeNumber } from "./whole.ts";
