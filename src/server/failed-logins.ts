import type { Log } from "../common/log.ts";

const maxPerMinute = { fromOneAddress: 20, inAll: 200 };

/**
 * Anyone can fail to log in, so these log lines are rate-limited: a flood must not push the others out of HLLXMSG, and
 * one address must not hide the failures of another.
 */
export function failedLoginLog(log: Log): (userid: string | undefined, address: string) => void {
  const loggedFrom = new Map<string, number>();
  let [minuteEndsMs, logged, leftOut] = [0, 0, 0];
  return (userid, address) => {
    if (performance.now() >= minuteEndsMs) {
      [minuteEndsMs, logged] = [performance.now() + 60_000, 0];
      loggedFrom.clear();
    }
    const own = loggedFrom.get(address) ?? 0;
    if (own >= maxPerMinute.fromOneAddress || logged >= maxPerMinute.inAll) {
      leftOut++;
      return;
    }
    loggedFrom.set(address, own + 1);
    logged++;
    log.warn({ userid, address, leftOut }, "HLXS006W A login failed");
    leftOut = 0;
  };
}
