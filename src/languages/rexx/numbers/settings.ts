import { RexxError } from "../errors.ts";
import { text, type Value } from "../value.ts";
import { quote, type Numeric } from "./decimal.ts";
import { DEFAULT_DIGITS, wholeNumber } from "./whole.ts";

export const DEFAULT_NUMERIC: Numeric = { digits: DEFAULT_DIGITS, fuzz: 0, form: "SCIENTIFIC" };

/** The CPU limit cannot interrupt one BigInt operation, so each must stay brief. */
const MAX_DIGITS = 10_000;

function notNegative(setting: string, value: Value): number {
  const whole = wholeNumber(value);
  if (whole < 0) throw new RexxError(26, `NUMERIC ${setting} cannot be ${quote(value)}, which is negative`);
  return whole;
}

function checked(digits: number, fuzz: number, form: Numeric["form"]): Numeric {
  if (digits > MAX_DIGITS) {
    throw new RexxError(33, `NUMERIC DIGITS is ${String(digits)}; the limit is ${String(MAX_DIGITS)}`);
  }
  if (digits <= fuzz) {
    throw new RexxError(33, `NUMERIC DIGITS (${String(digits)}) must be more than NUMERIC FUZZ (${String(fuzz)})`);
  }
  return { digits, fuzz, form };
}

export function withDigits(numeric: Numeric, value: Value = DEFAULT_DIGITS): Numeric {
  const digits = notNegative("DIGITS", value);
  if (digits === 0) throw new RexxError(26, "NUMERIC DIGITS must be at least 1");
  return checked(digits, numeric.fuzz, numeric.form);
}

export function withFuzz(numeric: Numeric, value: Value = 0): Numeric {
  return checked(numeric.digits, notNegative("FUZZ", value), numeric.form);
}

export function withForm(numeric: Numeric, value: Value = "SCIENTIFIC"): Numeric {
  const letter = text(value).charAt(0).toUpperCase();
  if (letter !== "E" && letter !== "S") {
    throw new RexxError(33, `NUMERIC FORM is ${quote(value)}; it must be SCIENTIFIC or ENGINEERING`);
  }
  return checked(numeric.digits, numeric.fuzz, letter === "E" ? "ENGINEERING" : "SCIENTIFIC");
}
