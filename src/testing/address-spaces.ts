import { silentLog } from "../common/log.ts";
import { Supervisor } from "../host/supervisor/supervisor.ts";
import { inspector } from "./debugging.ts";

const supervisors = new Map<string, Supervisor>();

/** An address space has one time zone. It ends with this process, and leaves no HLLXMSG behind. */
export function supervisorFor(timeZone: string): Supervisor {
  let supervisor = supervisors.get(timeZone);
  if (!supervisor)
    supervisors.set(timeZone, (supervisor = new Supervisor({ workers: 1, timeZone, log: silentLog, inspector })));
  supervisor.warm();
  return supervisor;
}
