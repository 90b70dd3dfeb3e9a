// Calls of routines, in REXX's order of search: labels, built-in functions, and then external routines.
import { RexxError } from "../errors.ts";
import { checkArguments } from "../functions/builtin.ts";
import { builtin } from "../runtime/state-functions.ts";
import type { Invocation } from "../syntax/tree.ts";
import { identifier, quote } from "./quote.ts";
import type { Writer } from "./writer.ts";

type Arguments = readonly (string | undefined)[];

function listed(args: Arguments): string[] {
  return args.map((arg) => arg ?? "undefined");
}

function invokeBuiltin(out: Writer, name: string, args: Arguments): string | undefined {
  const found = builtin(name);
  if (!found) return undefined;
  try {
    checkArguments(name, found, args);
  } catch (error) {
    if (!(error instanceof RexxError)) throw error;
    return `(${[...listed(args), out.fail(error.number, error.detail ?? "")].join(", ")})`;
  }
  out.usage.builtins.add(name);
  if (name === "DATE" || name === "TIME") out.readsClock = true;
  if (name === "TRACE" && args.length > 0) out.usage.traces = true;
  return `${identifier("f", name)}.run(${["r", ...listed(args)].join(", ")})`;
}

/** `args` is the code of each argument. */
export function invoke(
  out: Writer,
  { name, quoted }: Invocation,
  args: Arguments,
  callType: "FUNCTION" | "SUBROUTINE",
): string {
  const rest = [quote(callType), `[${listed(args).join(", ")}]`];
  const label = quoted ? undefined : out.plan.labels.get(name);
  if (label !== undefined) {
    out.reaches.add(name);
    return out.plan.waits(name)
      ? out.wait(out.call("callAsync", "r", label, ...rest))
      : out.call("call", "r", label, ...rest);
  }
  const code = invokeBuiltin(out, name, args);
  if (code !== undefined) return code;
  out.usage.externalCalls.push({ name, line: out.line });
  return out.wait(out.call("callExternal", "r", quote(name), ...rest));
}
