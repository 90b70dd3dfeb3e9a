import type { RunSession } from "../run/session.ts";
import type { RunOutcome, RunRequest } from "../supervisor/run.ts";
import type { Supervisor } from "../supervisor/supervisor.ts";

const maxRuns = 4;
/** A call that has lost this many runs is quarantined, even if it was never a suspect. */
const maxSharedRuns = 2;
/** How far past `wallMs` a call may go, to make up for the time that its lost runs took. */
const retryAllowanceMs = 900;
/** The time limit under a debugger: 23 days, which is about the longest that a timer can be set for. */
const debugWallMs = 2_000_000_000;

/**
 * Runs an exit, and runs it again if its address space ended before it had changed anything. Returns the outcome of the
 * last run that started. No retry starts once `retrySignal` has aborted.
 */
export async function runWithRetries(
  supervisor: Supervisor,
  request: RunRequest<RunSession>,
  retrySignal?: AbortSignal,
): Promise<RunOutcome<RunSession>> {
  const wallMs = request.program.debug ? debugWallMs : request.wallMs;
  let last = await supervisor.run({ ...request, wallMs });
  const deadlineMs = (last.startedAtMs ?? 0) + wallMs + retryAllowanceMs;
  let { quarantined } = request;
  for (let runs = 1; runs < maxRuns && last.end.how === "lost" && !last.session?.hasEffects; runs++) {
    if (request.signal?.aborted) return { end: { how: "abandoned" } };
    // Running a suspect alone shows whether it was the cause.
    quarantined = quarantined === true || last.end.suspect || runs >= maxSharedRuns;
    const next = await supervisor.run({ ...request, wallMs, deadlineMs, quarantined, startSignal: retrySignal });
    if (!next.session) break;
    last = next;
  }
  return last;
}
