import type { Log } from "../common/log.ts";

const maxPerMinute = 20;

/** Anyone can fail to log in, so these log lines are rate-limited: a flood must not push the others out of HLLXMSG. */
export function failedLoginLog(log: Log): (userid: string | undefined, address: string) => void {
  let [minuteEndsMs, logged, leftOut] = [0, 0, 0];
  return (userid, address) => {
    if (performance.now() >= minuteEndsMs) [minuteEndsMs, logged] = [performance.now() + 60_000, 0];
    if (logged++ >= maxPerMinute) {
      leftOut++;
      return;
    }
    log.warn({ userid, address, leftOut }, "HLXS006W A login failed");
    leftOut = 0;
  };
}
