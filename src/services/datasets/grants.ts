import type { CallContext } from "../service.ts";
import type { Place } from "./catalog/catalog.ts";
import { fullName } from "./catalog/names.ts";
import { matcher } from "../zmf/wildcards.ts";
import { denial } from "../allow.ts";

/** `see` is to learn that a data set exists, which a mask for some members of a library also grants. */
export type Access = "see" | "read" | "write";

/** A test for the places that an exit is granted. */
export function grants({ allow }: CallContext, access: Access): (place: Place) => boolean {
  const { read = [], write = [] } = allow?.datasets ?? {};
  const tests = (access === "write" ? write : [...read, ...write]).map((mask) => {
    const [nameMask = "", memberMask] = mask.split(/[()]/);
    const [fitsName, fitsMember] = [matcher(nameMask), matcher(memberMask ?? "*")];
    const coversWhole = memberMask === undefined || access === "see";
    return ({ name, member }: Place) => fitsName(name) && (member === undefined ? coversWhole : fitsMember(member));
  });
  return (place) => tests.some((test) => test(place));
}

export function requireGrant(caller: CallContext, access: Access, place: Place): void {
  if (grants(caller, access)(place)) return;
  const key = access === "write" ? "write" : "read";
  // YAML lets no plain value start with either.
  const mask = /^[@#]/.test(place.name) ? `"${place.name}"` : place.name;
  throw denial(caller, `${key} ${fullName(place.name, place.member)}`, `datasets: { ${key}: [${mask}] }`);
}
