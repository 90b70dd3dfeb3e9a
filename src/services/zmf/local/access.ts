import { accessOf, defaultClass, grants } from "../../../common/security.ts";
import { Refusal } from "../status.ts";
import { globalParameters } from "../tables/parms.ts";
import type { HandlerContext } from "./handler.ts";

type Wanted = "READ" | "UPDATE";

function classOf({ site }: HandlerContext): string {
  return site.rows(globalParameters).all[0]?.resourceClassName ?? defaultClass;
}

/** An application is protected by the profile of its name. One that no profile covers is open to all. */
export function hasAccess(context: HandlerContext, applName: string, wanted: Wanted): boolean {
  const { options, call } = context;
  const access = accessOf(options.security, { userid: call.userid, className: classOf(context), resource: applName });
  return access === "NO_SECURITY" || access === "NO_PROFILE" || grants(access, wanted);
}

/** Ends the service unless its caller has this access to the application. */
export function requireAccess(context: HandlerContext, applName: string, wanted: Wanted): void {
  if (hasAccess(context, applName, wanted)) return;
  const cause = `${context.call.userid} has no ${wanted} access to application ${applName}`;
  throw new Refusal("HLX0100E", `${cause} in class ${classOf(context)}.`);
}
