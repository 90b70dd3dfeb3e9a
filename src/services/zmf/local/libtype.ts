import { applicationLibraryTypes, globalLibraryTypes } from "../tables/libtype.ts";
import { matcher } from "../../../common/wildcards.ts";
import { inApplicationOrder, inGlobalOrder } from "./display-order.ts";
import type { Handler } from "./handler.ts";

/** A library type that does not say is not a Db2 one. */
function db2Filter(pattern = "*"): (row: { isDb2LibType?: string }) => boolean {
  const matches = matcher(pattern);
  return (row) => matches(row.isDb2LibType ?? "N");
}

export const listGlobalLibraryTypes: Handler<typeof globalLibraryTypes> = (request, { site }) => {
  const { libType, likeType, isDb2LibType } = request;
  const rows = site.rows(globalLibraryTypes).select({ libType, likeType });
  return inGlobalOrder(rows.filter(db2Filter(isDb2LibType)), site, "enableDisplayOrderLibtype");
};

export const listApplicationLibraryTypes: Handler<typeof applicationLibraryTypes> = (request, { site }) => {
  const { applName, libType, likeType, isDb2LibType } = request;
  const rows = site.rows(applicationLibraryTypes).select({ applName, libType, likeType });
  return inApplicationOrder(rows.filter(db2Filter(isDb2LibType)), site, "enableDisplayOrderLibtype");
};
