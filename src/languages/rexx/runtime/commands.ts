// ADDRESS, and commands to the host.
import { upperCase } from "../charset.ts";
import { RexxError } from "../errors.ts";
import { text, type Value } from "../value.ts";
import { enter, run } from "./calls.ts";
import { findTrapLabel, raise, setTrap } from "./conditions.ts";
import type { Routine } from "./routine.ts";
import { traceCommand, traceReturnCode } from "./trace.ts";

const maxEnvironmentLength = 8;
const notFound = -3;

function checkEnvironment(name: string): string {
  if (name.length <= maxEnvironmentLength) return name;
  throw new RexxError(29, `${JSON.stringify(name.slice(0, 40))} has more than ${maxEnvironmentLength} characters`);
}

/** Without a name, goes back to the previous environment. */
export function address(routine: Routine, name: Value = routine.settings.previousEnvironment): void {
  routine.change({ environment: checkEnvironment(text(name)), previousEnvironment: routine.settings.environment });
}

async function raiseFor(routine: Routine, rc: number, description: string): Promise<void> {
  const { traps } = routine.settings;
  const condition = rc < 0 && traps.FAILURE ? "FAILURE" : "ERROR";
  const trap = traps[condition];
  if (!trap || trap.delayed) return;
  if (trap.how === "SIGNAL") raise(routine, condition, description, trap);
  const start = findTrapLabel(routine, trap.label, condition, description);
  const handler = enter(routine, "SUBROUTINE", []);
  setTrap(handler, condition, { ...trap, delayed: true });
  handler.change({ trapped: { condition, description, how: "CALL" } });
  await run(handler, start);
}

/** `clause` is the source, for TRACE. */
export async function command(routine: Routine, value: Value, clause: string, environment?: string): Promise<void> {
  const name = upperCase(checkEnvironment(environment ?? routine.settings.environment)).trim();
  const line = text(value);
  traceCommand(routine, clause, line);
  routine.variables.line = routine.line;
  const rc = routine.settings.inhibited ? 0 : ((await routine.exec.options.command?.(name, line, routine)) ?? notFound);
  routine.variables.set("RC", String(rc));
  if (rc === 0) return;
  traceReturnCode(routine, clause, rc);
  await raiseFor(routine, rc, line);
}
