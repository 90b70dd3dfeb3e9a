import type { EventServer } from "../../language.ts";

/** The events that the vendor's exits send. */
const exitEvents = [1, 10, 20, 30, 40, 42, 44, 48, 50, 64, 66, 67, 78, 80, 82, 84, 86, 87, 88, 100, 101];

/** As in ZMF, an exec gets the variables besides evSrvActive only while that is Y. */
export function eventVariables(server: EventServer | undefined): Record<string, string> {
  if (!server?.active) return { EVSRVACTIVE: "N" };
  const { address, port, context, events = exitEvents } = server;
  const flags = [...exitEvents, ...events].map((event): [string, string] => [
    `EVSRVEVENT${String(event).padStart(2, "0")}`,
    events.includes(event) ? "Y" : "N",
  ]);
  return {
    EVSRVACTIVE: "Y",
    EVSRVADDRESS: address,
    EVSRVPORT: String(port),
    EVSRVCONTEXT: context,
    ...Object.fromEntries(flags),
  };
}
