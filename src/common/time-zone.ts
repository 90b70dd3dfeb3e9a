/**
 * The usual name of a time zone, or undefined if there is no such zone. A process cannot run in an offset such as
 * -05:00, so that becomes the equal Etc/GMT zone where there is one. Those names have the opposite sign.
 */
export function timeZoneNamed(name: string): string | undefined {
  let timeZone;
  try {
    ({ timeZone } = new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions());
  } catch {
    return undefined;
  }
  const hours = Number(/^([+-]\d\d):00$/.exec(timeZone)?.[1]);
  if (hours === 0) return "UTC";
  return hours >= -12 && hours <= 14 ? `Etc/GMT${hours < 0 ? "+" : "-"}${Math.abs(hours)}` : timeZone;
}

export const isOffset = (timeZone: string): boolean => /^[+-]/.test(timeZone);

/** Why exits cannot run in a zone that `timeZoneNamed` gave, if they cannot. */
export function timeZoneProblem(timeZone: string): string | undefined {
  if (!isOffset(timeZone)) return undefined;
  return `exits cannot use the offset ${timeZone}, and would run in UTC. Give a name such as Asia/Kolkata, or whole hours from -12:00 to +14:00.`;
}
