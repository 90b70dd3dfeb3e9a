import { grouped } from "../../common/text.ts";
import { maxJournalChars } from "../run/journal.ts";
import type { RunSession } from "../run/session.ts";
import { isProcess, type Placement, type RunOutcome, type RunRequest } from "../supervisor/run.ts";
import type { Supervisor } from "../supervisor/supervisor.ts";

const maxRuns = 10;
/** A call that has lost this many runs goes on alone, even if it was never a suspect. */
const maxSharedRuns = 5;
/** The time limit under a debugger: 23 days, which is about the longest that a timer can be set for. */
const debugWallMs = 2_000_000_000;

/** Runs an exit, and resumes it in another address space whenever its own ends through no known fault of the call. */
export async function runWithRetries(
  supervisor: Supervisor,
  request: RunRequest<RunSession>,
): Promise<RunOutcome<RunSession>> {
  const wallMs = !isProcess(request.program) && request.program.debug ? debugWallMs : request.wallMs;
  let last = await supervisor.run({ ...request, wallMs });
  const { session } = last;
  if (!session) return last;
  try {
    let placement: Placement | undefined;
    for (let runs = 1; last.end.how === "lost"; runs++) {
      // It passed a limit between two runs, or had failed already.
      if (session.failure) break;
      const { end } = last;
      const lost = (why: string): RunOutcome<RunSession> => ({ end: { ...end, why }, session });
      if (runs === maxRuns) return lost(`that had happened ${maxRuns} times`);
      if (!session.rewind()) return lost(`its record was over ${grouped(maxJournalChars)} characters`);
      // A suspect is separated from other exits, and then from other calls, which shows whether it was the cause.
      if (runs >= maxSharedRuns || (end.suspect && last.placement)) placement = "alone";
      else if (end.suspect) placement = "apart";
      // The time that it spent running is not counted, because the new run does that work again.
      const leftMs = Math.max(1, wallMs - session.waitedMs);
      last = await supervisor.run({
        ...request,
        wallMs: leftMs,
        placement,
        resumed: true,
        createSession: () => session,
      });
      if (last.end.how === "detached") return lost("HLLX was detached");
      if (last.end.how === "cancelled" && session.hasDiverged) return lost("the exit did not repeat what it had done");
    }
    return { ...last, session };
  } finally {
    session.close();
  }
}
