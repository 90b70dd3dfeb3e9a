import type { Failure } from "../../areas/result.ts";
import { Fault } from "./fault.ts";
import { causeMark, causesOf, framesOf, show } from "./format.ts";

const maxMessageChars = 2000;
const maxStackChars = 10_000;
const maxCauseChars = 800;
const maxCauseLines = 12;

const absentGlobal = /^(process|require|Buffer|global|WebAssembly|__dirname|__filename) is not defined$/;

/** Each line of a cause's text is marked, so that the host can tell it from a frame and from the error's own message. */
function stackOf(error: Error): string {
  const own = String(error.stack).slice(-maxStackChars).split("\n");
  const causes = causesOf(error).flatMap((cause) => [
    ...`Caused by: ${show(cause).slice(0, maxCauseChars)}`
      .split(/\r?\n/, maxCauseLines)
      .map((line, index) => causeMark + (index === 0 ? line : `  ${line}`)),
    ...framesOf(cause).slice(0, maxCauseLines),
  ]);
  return [...own.filter((line) => !line.startsWith(causeMark)), ...causes].join("\n");
}

/** Whatever an exit threw, as plain text. Its getters may run here, where the CPU limit still holds. */
export function describeThrow(thrown: unknown): Failure {
  try {
    if (!(thrown instanceof Error)) {
      return {
        code: "EXIT_THREW",
        message: `the exit threw ${show(thrown, [{}])}`.slice(0, maxMessageChars),
        stack: "",
      };
    }
    const isFault = thrown instanceof Fault;
    const hint = absentGlobal.test(thrown.message) ? ". An exit has web APIs and its services, but not Node's." : "";
    const message = isFault || thrown.name === "Error" ? thrown.message : `${thrown.name}: ${thrown.message}`;
    return {
      code: isFault ? thrown.code : thrown.message === "Array buffer allocation failed" ? "MEMORY_LIMIT" : "EXIT_THREW",
      message: `${message}${hint}`.slice(0, maxMessageChars),
      stack: stackOf(thrown),
    };
  } catch {
    return { code: "EXIT_THREW", message: "the exit threw something that cannot be shown.", stack: "" };
  }
}
