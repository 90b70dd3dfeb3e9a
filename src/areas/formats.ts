// Fields that hold a date, a time or a whole number.
import { dateDigits, isDate, isTime, timeDigits, wholeDigits } from "../common/dates.ts";
import { excerpt } from "../common/text.ts";
import type { AreaData, BlockData, FieldLayout, Layout } from "./layout.ts";

interface Format {
  /** The value as ZMF holds it. Text that cannot be converted is unchanged. */
  read(text: string): string;
  isValid(text: string): boolean;
  noun: string;
  advice: string;
}

type FormatName = NonNullable<FieldLayout["format"]>;

export const formats: Record<FormatName, Format> = {
  date: {
    read: dateDigits,
    // Zeros are a usual way to say "no date" in a fixed field.
    isValid: (text) => isDate(text) || text === "00000000",
    noun: "a date",
    advice: "Write the year first, as in 20270115 or 2027-01-15",
  },
  time: { read: timeDigits, isValid: isTime, noun: "a time", advice: "Use 24 hours, as in 083000 or 20:30" },
  number: {
    read: wholeDigits,
    isValid: (text) => /^ *\d+$/.test(text),
    noun: "a whole number",
    advice: "Write only digits",
  },
};

/** What to say after a field's name, if its value does not have the format. */
export function formatProblem(name: FormatName, text: string): string | undefined {
  const format = formats[name];
  if (text === "" || format.isValid(text)) return undefined;
  return `is "${excerpt(text)}", which is not ${format.noun}. ${format.advice}`;
}

interface Formatted {
  chain?: string;
  name: string;
  format: FormatName;
}

const formattedByLayout = new WeakMap<Layout, Formatted[]>();

function formattedFields(layout: Layout): Formatted[] {
  let found = formattedByLayout.get(layout);
  if (found) return found;
  const within = (fields: Layout["fields"], chain?: string): Formatted[] =>
    Object.entries(fields).flatMap(([name, { format }]) => (format ? [{ chain, name, format }] : []));
  found = [
    ...within(layout.fields),
    ...Object.entries(layout.chains).flatMap(([chain, { fields }]) => within(fields, chain)),
  ];
  formattedByLayout.set(layout, found);
  return found;
}

/**
 * A warning for each field that fits but lacks its format; in a chain, for the first such block. It is no error,
 * because an exit's own checks must be tested with such values.
 */
export function formatWarnings(layout: Layout, data: AreaData): string[] {
  const warnings: string[] = [];
  for (const { chain, name, format } of formattedFields(layout)) {
    const records = chain === undefined ? [data] : ((data[chain] ?? []) as BlockData[]);
    for (const [i, record] of records.entries()) {
      const problem = formatProblem(format, (record[name] ?? "") as string);
      if (!problem) continue;
      warnings.push(`${name}${chain === undefined ? "" : ` in ${chain} block ${i + 1}`} ${problem}.`);
      break;
    }
  }
  return warnings;
}
