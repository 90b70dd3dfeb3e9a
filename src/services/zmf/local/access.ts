import { accessOf, defaultClass, grants, type Access } from "../../../common/security.ts";
import type { Site } from "../site.ts";
import { Refusal } from "../status.ts";
import { globalParameters } from "../tables/parms.ts";
import type { HandlerContext } from "./handler.ts";

type Wanted = "READ" | "UPDATE";

export const noAccessId = "HLX0100E";

/** The class that holds the profiles of applications. */
export function applicationClassOf(site: Site): string {
  return site.rows(globalParameters).all[0]?.resourceClassName ?? defaultClass;
}

export function applicationAccess({ options, call, site }: HandlerContext, applName: string): Access {
  return accessOf(options.security, { userid: call.userid, className: applicationClassOf(site), resource: applName });
}

/** An application is protected by the profile of its name. One that no profile covers is open to all. */
export function hasAccess(context: HandlerContext, applName: string, wanted: Wanted): boolean {
  const access = applicationAccess(context, applName);
  return access === "NO_SECURITY" || access === "NO_PROFILE" || grants(access, wanted);
}

/** Ends the service unless its caller has this access to the application. */
export function requireAccess(context: HandlerContext, applName: string, wanted: Wanted, detail = ""): void {
  if (hasAccess(context, applName, wanted)) return;
  const cause = `${context.call.userid} has no ${wanted} access to application ${applName}`;
  throw new Refusal(noAccessId, `${cause} in class ${applicationClassOf(context.site)}${detail}.`);
}
