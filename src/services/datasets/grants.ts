import type { CallContext } from "../service.ts";
import type { Place } from "./catalog/catalog.ts";
import { fullName } from "./catalog/names.ts";
import { matcher } from "../../common/wildcards.ts";
import { denial } from "../allow.ts";

/** `see` allows an exit to learn that a data set exists. A mask for some members of a library grants it too. */
export type Access = "see" | "read" | "write";

/** A test for the places that an exit is granted. */
export function grants({ allow }: CallContext, access: Access): (place: Place) => boolean {
  const { read = [], write = [] } = allow?.datasets ?? {};
  const tests = (access === "write" ? write : [...read, ...write]).map((mask) => {
    const [nameMask = "", memberMask] = mask.split(/[()]/);
    const [fitsName, fitsMember] = [matcher(nameMask), matcher(memberMask ?? "*")];
    const coversWhole = memberMask === undefined || access === "see";
    // A request's own `*` stands for any number of characters, so no `?` of a mask may cover it.
    const covers = (member: string): boolean => fitsMember(member.replaceAll("*", "*".repeat(9)));
    return ({ name, member }: Place) => fitsName(name) && (member === undefined ? coversWhole : covers(member));
  });
  return (place) => tests.some((test) => test(place));
}

export function requireGrant(context: CallContext, access: Access, place: Place): void {
  if (grants(context, access)(place)) return;
  const key = access === "write" ? "write" : "read";
  // In YAML, a value that starts with @ or # needs quotes.
  const mask = /^[@#]/.test(place.name) ? `"${place.name}"` : place.name;
  throw denial(context, `${key} ${fullName(place.name, place.member)}`, `datasets: { ${key}: [${mask}] }`);
}
