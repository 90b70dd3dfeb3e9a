// The `security` section of hllx.yaml, which stands in for RACF.
import { matchesMask } from "./mask.ts";
import { ownValue } from "./own-value.ts";

/** Who may use a resource, as user ids or masks. */
export interface Profile {
  readonly read: readonly string[];
  readonly update: readonly string[];
}

/** Profiles by class and name, all in capitals. A name that ends in `*` is generic. */
export type Security = Readonly<Record<string, Readonly<Record<string, Profile>>>>;

type Level = "NONE" | "READ" | "UPDATE";

/** A level, or the reason why there is none. Each resource decides what those two cases allow. */
export type Access = Level | "NO_SECURITY" | "NO_PROFILE";

export const defaultClass = "$CHGMAN";
export const dataSetClass = "DATASET";

interface AccessRequest {
  userid: string;
  className: string;
  resource: string;
}

/** As in RACF, one profile decides: that of the resource's own name, or else the longest generic one that fits. */
export function accessOf(security: Security | undefined, { userid, className, resource }: AccessRequest): Access {
  if (!security) return "NO_SECURITY";
  const profile = profileOf(ownValue(security, className.toUpperCase()) ?? {}, resource.toUpperCase());
  if (!profile) return "NO_PROFILE";
  const fits = (mask: string): boolean => matchesMask(mask, userid.toUpperCase());
  if (profile.update.some(fits)) return "UPDATE";
  return profile.read.some(fits) ? "READ" : "NONE";
}

/** Whether a profile grants this level. UPDATE includes READ. */
export function grants(access: Access, wanted: Exclude<Level, "NONE">): boolean {
  return access === "UPDATE" || access === wanted;
}

function profileOf(profiles: Security[string], resource: string): Profile | undefined {
  let profile = ownValue(profiles, resource);
  for (let length = resource.length; !profile && length >= 0; length--) {
    profile = ownValue(profiles, `${resource.slice(0, length)}*`);
  }
  return profile;
}
