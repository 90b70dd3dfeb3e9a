// Each operator tries small whole numbers, then short decimals, then the general rules.
import { MAX_SMALL, type Value } from "../value.ts";
import { opposite, product, quotient, raised, sum, wholeDivision } from "./arithmetic.ts";
import { operand, toValue, type Numeric } from "./decimal.ts";
import { shortProduct, shortQuotient, shortSum, shortWhole } from "./short.ts";
import { wholeNumber } from "./whole.ts";

/** Whether an exact result from two small whole numbers needs no rounding. False for NaN. */
function isSmall(result: number, numeric: Numeric): boolean {
  return result <= MAX_SMALL && result >= -MAX_SMALL && numeric.digits >= 9;
}

function decimalSum(left: Value, right: Value, sign: 1 | -1, numeric: Numeric): Value {
  const { digits } = numeric;
  const short = shortSum(left, right, sign, numeric);
  if (short !== undefined) return short;
  const first = operand(left, digits);
  const second = operand(right, digits);
  return toValue(sum(first, sign < 0 ? opposite(second) : second, digits), numeric);
}

export function add(left: Value, right: Value, numeric: Numeric): Value {
  if (typeof left === "number" && typeof right === "number" && isSmall(left + right, numeric)) return left + right;
  return decimalSum(left, right, 1, numeric);
}

export function subtract(left: Value, right: Value, numeric: Numeric): Value {
  if (typeof left === "number" && typeof right === "number" && isSmall(left - right, numeric)) return left - right;
  return decimalSum(left, right, -1, numeric);
}

export function multiply(left: Value, right: Value, numeric: Numeric): Value {
  // `| 0`, here and below, also turns -0 into 0.
  if (typeof left === "number" && typeof right === "number" && isSmall(left * right, numeric))
    return (left * right) | 0;
  const { digits } = numeric;
  return (
    shortProduct(left, right, numeric) ??
    toValue(product(operand(left, digits), operand(right, digits), digits), numeric)
  );
}

export function divide(left: Value, right: Value, numeric: Numeric): Value {
  const { digits } = numeric;
  return (
    shortQuotient(left, right, numeric) ??
    toValue(quotient(operand(left, digits), operand(right, digits), digits), numeric)
  );
}

function decimalDivision(left: Value, right: Value, part: "whole" | "rest", numeric: Numeric): Value {
  const { digits } = numeric;
  const dividend = shortWhole(left, digits);
  const divisor = shortWhole(right, digits);
  const rest = dividend % divisor;
  const result = part === "rest" ? rest : (dividend - rest) / divisor;
  if (Math.abs(result) <= MAX_SMALL) return result | 0;
  return toValue(wholeDivision(operand(left, digits), operand(right, digits), digits)[part], numeric);
}

export function integerDivide(left: Value, right: Value, numeric: Numeric): Value {
  if (typeof left === "number" && typeof right === "number" && right !== 0 && numeric.digits >= 9) {
    return (left / right) | 0;
  }
  return decimalDivision(left, right, "whole", numeric);
}

export function remainder(left: Value, right: Value, numeric: Numeric): Value {
  if (typeof left === "number" && typeof right === "number" && right !== 0 && numeric.digits >= 9) {
    return (left % right) | 0;
  }
  return decimalDivision(left, right, "rest", numeric);
}

export function power(left: Value, right: Value, numeric: Numeric): Value {
  const { digits } = numeric;
  // From 2 ** 30 on, nothing but 0 and 1 gives a small result.
  if (typeof left === "number" && typeof right === "number" && right >= 0 && right < 30) {
    let result = 1;
    for (let done = 0; done < right; done++) result *= left;
    if (isSmall(result, numeric)) return result;
  }
  const base = operand(left, digits);
  // A power that is no number at all is error 41, as for any other operator, and not 26.
  operand(right, digits);
  return toValue(raised(base, wholeNumber(right, numeric), digits), numeric);
}

/** Prefix minus. */
export function negate(value: Value, numeric: Numeric): Value {
  return subtract(0, value, numeric);
}

/** Prefix plus. */
export function plus(value: Value, numeric: Numeric): Value {
  return add(0, value, numeric);
}
