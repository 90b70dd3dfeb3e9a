import { excerpt } from "../../common/text.ts";

/** These frame the message, route it, or change what kind of request it is. */
const reserved =
  /^(?:host|connection|keep-alive|content-length|transfer-encoding|te|trailer|upgrade|expect|accept-encoding|proxy-.*)$/i;

/** Why a header of this name cannot be set, if it cannot. */
export function nameProblem(name: string): string | undefined {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) return `"${excerpt(name)}" is not the name of a header.`;
  return reserved.test(name) ? `${excerpt(name)} is a header that only hllx may set.` : undefined;
}

/** A line end would start another header, and servers disagree about all that is not ASCII. */
export function isHeaderValue(value: string): boolean {
  return !/[^\t -~]/.test(value);
}
