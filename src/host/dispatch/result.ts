import { checkReturned } from "../../areas/data.ts";
import { sameData } from "../../areas/diff.ts";
import { formatWarnings } from "../../areas/formats.ts";
import type { AreaData, Layout } from "../../areas/layout.ts";
import type { CallResult, FailureCode } from "../../areas/result.ts";
import { messageOf } from "../../common/errors.ts";
import { grouped } from "../../common/text.ts";
import type { RunSession } from "../run/session.ts";
import type { LoadedExit } from "./exit-table.ts";
import { limitMessage, type RunEnd } from "../supervisor/run.ts";
import { readVerdict } from "./verdict.ts";

/** The result of a call in which nothing happened. Other results are built from it. */
export function blankResult(point: string, data: AreaData): CallResult {
  return {
    outcome: "skipped",
    point,
    data,
    dataChanged: false,
    shortMsg: "",
    longMsg: "",
    cursorField: "",
    dataLocked: false,
    output: [],
    warnings: [],
  };
}

/** Turns the end of a run into the call's result. */
export function conclude(exit: LoadedExit, input: AreaData, end: RunEnd, session?: RunSession): CallResult {
  const result = blankResult(exit.definition.point.name, input);
  result.output = session?.output ?? [];
  result.warnings = [...(session?.warnings ?? [])];
  const fail = (code: FailureCode, message: string): CallResult => ({
    ...result,
    outcome: "failed",
    failure: { code, message: `${exit.bundle.name}: ${message}`, stack: "" },
  });

  // The exit's own failure is reported in preference to its consequences.
  if (session?.failure) return { ...result, outcome: "failed", failure: session.failure };
  if (end.how !== "finished" || !session?.returned) return fail(...explain(end, exit, session));

  const { verdict, data } = session.returned;
  const decision = readVerdict(verdict, exit.layout, (warning) => result.warnings.push(warning));
  if (typeof decision === "string") return fail("BAD_RESULT", decision);
  if (data !== undefined) {
    try {
      result.data = checkReturned(exit.layout, input, data);
    } catch (error) {
      return fail("BAD_DATA", messageOf(error));
    }
    result.dataChanged = !sameData(input, result.data);
  }
  return Object.assign(result, decision);
}

/** Of the dates, times and numbers that the caller gave, and then of those that an exit set. */
export function dataWarnings(layout: Layout, input: AreaData, { data, dataChanged }: CallResult): string[] {
  const given = formatWarnings(layout, input);
  if (!dataChanged) return given;
  const added = formatWarnings(layout, data).filter((warning) => !given.includes(warning));
  return [...given, ...added.map((warning) => `After the exit, ${warning}`)];
}

function explain(end: RunEnd, exit: LoadedExit, session?: RunSession): [FailureCode, string] {
  const { limits } = exit.definition;
  switch (end.how) {
    case "cpu":
      return ["CPU_LIMIT", limitMessage("CPU_LIMIT", limits)];
    case "memory":
      return ["MEMORY_LIMIT", limitMessage("MEMORY_LIMIT", limits)];
    case "wall": {
      const awaited = session?.awaited.join(", ");
      const waiting = awaited ? ` It was waiting for ${awaited}.` : "";
      return ["WALL_LIMIT", `the exit did not end within ${grouped(limits.wallMs)} ms (limits.wallMs).${waiting}`];
    }
    case "never-ends":
      return ["NEVER_ENDS", "the exit awaits a promise that nothing can settle."];
    case "abandoned":
      return ["CALLER_ENDED", "the exit was stopped, because the call that caused it had ended."];
    case "crashed":
      return ["ADDRESS_SPACE_CRASHED", `the exit crashed the address space (${end.cause}).`];
    case "lost":
      return [
        "ADDRESS_SPACE_LOST",
        `the address space ended during this call (${end.cause}). It was not resumed, because ${end.why}.`,
      ];
    case "unavailable":
      return ["ADDRESS_SPACE_UNAVAILABLE", `the address space could not be started (${end.cause}).`];
    case "not-started":
      return ["ADDRESS_SPACE_UNAVAILABLE", `the exit's process could not be started (${end.cause}).`];
    case "garbled":
      return ["BAD_RESULT", `the exit's process gave no usable result (${end.cause}). Has it overwritten storage?`];
    case "detached":
      return ["DETACHED", `HLLX was detached before the exit could ${end.isRunning ? "end" : "run"}.`];
    default:
      return ["BAD_RESULT", "the enclave gave no usable result. Has the exit changed a built-in prototype?"];
  }
}
