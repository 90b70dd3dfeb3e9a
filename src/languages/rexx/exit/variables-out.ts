// Reads back the data that an exec has left in its variables.
import type { AreaData, BlockData } from "../../../areas/layout.ts";
import { callLimits } from "../../../areas/limits.ts";
import { countChars, excerpt, firstChars, grouped, trimBlanks } from "../../../common/text.ts";
import type { Variables } from "../runtime/types.ts";
import type { AreaNames, ChainNames, FieldNames } from "./stems.ts";

/** A message about a variable, reported at the line that last set it. */
interface VariableMessage {
  variable: string;
  message: string;
}

interface Changes {
  data: AreaData;
  /** The variables that changed a field or chain which an exit may change. */
  changed: string[];
  /** These matter only if the changes are applied. */
  warnings: VariableMessage[];
  error?: VariableMessage;
}

/** A variable that no longer has its initial value. */
interface Change {
  variable: string;
  value: string;
}

const wholeNumber = /^ *\+? *\d+(?:\.0*)?$/;

export function variablesOut(names: AreaNames, input: AreaData, variables: Variables): Changes {
  const changes: Changes = { data: { ...input }, changed: [], warnings: [] };
  const warn = (variable: string, message: string): void => void changes.warnings.push({ variable, message });

  /** Of the names for one value, those that the exec has changed. */
  function changesOf(spellings: string[], tail: string, before: string | undefined): Change[] {
    const found: Change[] = [];
    for (const spelling of spellings) {
      const padded = variables.get(spelling.toUpperCase() + tail);
      const value = padded === undefined ? before : trimBlanks(padded);
      if (value !== undefined && value !== before) found.push({ variable: spelling + tail, value });
    }
    return found;
  }

  function fitted({ variable, value }: Change, { length }: FieldNames): string {
    if (value.length <= length || countChars(value) <= length) return value;
    warn(variable, `${variable} has ${grouped(countChars(value))} characters, and was cut to its field's ${length}.`);
    return trimBlanks(firstChars(value, length));
  }

  function take(name: string, readOnly: boolean | undefined, variable: string, value: AreaData[string]): void {
    if (readOnly) return warn(variable, `${name} is read-only, so the change to ${variable} is ignored.`);
    changes.data[name] = value;
    changes.changed.push(variable);
  }

  function readCount({ stems }: ChainNames, before: number): { count: number; variable?: string } {
    const counts = changesOf(stems, ".0", String(before));
    const { variable, value = "" } = counts.find((each) => wholeNumber.test(each.value)) ?? counts[0] ?? {};
    if (variable === undefined) return { count: before };
    const count = wholeNumber.test(value) ? Number(value.replaceAll(" ", "")) : Infinity;
    if (count <= callLimits.chainBlocks) return { count, variable: count === before ? undefined : variable };
    const message = `${variable} should be a count from 0 to ${grouped(callLimits.chainBlocks)}, not "${excerpt(value)}".`;
    changes.error ??= { variable, message };
    return { count: before, variable };
  }

  function readChain(chain: ChainNames): void {
    const before = input[chain.name] as BlockData[];
    const { count, variable: counter } = readCount(chain, before.length);
    let changedBy = counter;
    const blocks: BlockData[] = [];
    for (let index = 0; index < count; index++) {
      const block: BlockData = {};
      let isSet = false;
      for (const field of chain.fields) {
        const was = before[index]?.[field.name];
        const [change] = changesOf(field.spellings, `.${index + 1}`, was);
        block[field.name] = change ? fitted(change, field) : (was ?? "");
        changedBy ??= change?.variable;
        isSet ||= change !== undefined || was !== undefined;
      }
      if (!isSet && counter)
        warn(counter, `${counter} is ${count}, but line ${index + 1} was never set, so it is blank.`);
      blocks.push(block);
    }
    const beyond = count < before.length ? [] : changesOf(chain.stems, `.${count + 1}`, "");
    if (beyond[0]) warn(beyond[0].variable, `${beyond[0].variable} is ignored, because ${chain.name}.0 is ${count}.`);
    if (changedBy) take(chain.name, chain.readOnly, changedBy, blocks);
  }

  for (const field of names.fields) {
    const [change] = changesOf(field.spellings, "", input[field.name] as string);
    if (change) take(field.name, field.readOnly, change.variable, field.readOnly ? "" : fitted(change, field));
  }
  for (const chain of names.chains) readChain(chain);
  return changes;
}
