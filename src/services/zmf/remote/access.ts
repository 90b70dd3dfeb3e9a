// Access to applications where no handler checks it. A remote ZMF cannot: it sees one user for all callers.
import { hasWildcards } from "../../../common/wildcards.ts";
import { hasAccess, requireAccess } from "../local/access.ts";
import { checkDssRequest } from "../local/data-set-access.ts";
import type { HandlerContext } from "../local/handler.ts";
import { messageIds, Refusal } from "../status.ts";
import type { Row, ServiceTable } from "../tables/service.ts";
import { isUntyped } from "../untyped.ts";

/** The tags that say which application a request or a result belongs to. */
export const ownerTags = ["applName", "package"];

function ownersOf(row: Row): string[] {
  return Object.entries(row).flatMap(([tag, value]) => {
    if (!/^(?:applName|package)$/i.test(tag)) return [];
    const names = [value ?? []].flat().flatMap((item) => (typeof item === "string" ? item.split(";") : []));
    return names.map((name) => name.trimStart().slice(0, 4).trim().toUpperCase()).filter(Boolean);
  });
}

/** Whether the local ZMF, too, asks for access to the application. */
export function isProtected(table: ServiceTable): boolean {
  return (
    isUntyped(table) ||
    table.name === "PARMS APL LIST" ||
    /^(?:PACKAGE|CMPONENT|APPROVER) /.test(table.name) ||
    table.area !== undefined
  );
}

/** Ends the service unless its caller may use each application that the request names. */
export function checkOwnerAccess(table: ServiceTable, request: Row, context: HandlerContext): void {
  // A search leaves out what its caller may not read.
  if (!isProtected(table) || table.name === "PACKAGE GENERAL SEARCH") return;
  for (const source of ownersOf({ package: request.sourcePackage })) requireAccess(context, source, "READ");
  for (const owner of ownersOf(request)) {
    if (!hasWildcards(owner)) requireAccess(context, owner, table.changes ? "UPDATE" : "READ");
    else if (table.changes && context.options.security) {
      throw new Refusal(
        messageIds.badValue,
        "A change must name its application in full, so that access can be checked.",
      );
    }
  }
}

/** A data set that a checkout or check-in names needs the same access as in a DSS request. */
export function checkLibraryAccess({ changes }: ServiceTable, request: Row, context: HandlerContext): void {
  if (!changes) return;
  const { sourceLib, personalLibrary } = request;
  for (const component of [request.targetComponent ?? request.component].flat()) {
    if (sourceLib) checkDssRequest("DSS SERVICE LIST", { mvsLib: sourceLib, component }, context);
    if (personalLibrary) checkDssRequest("DSS SERVICE MBRDEL", { mvsLib: personalLibrary, component }, context);
  }
}

export function mayRead(result: Row, context: HandlerContext): boolean {
  return ownersOf(result).every((owner) => hasAccess(context, owner, "READ"));
}
