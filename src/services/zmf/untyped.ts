// What is known of a service that has no table here: only what its name says.
import { didYouMean, distance } from "../../common/suggest.ts";
import { tables } from "./tables/index.ts";
import { service, type ServiceTable } from "./tables/service.ts";

/** Whether it has the form of a service's name: service, scope and message. */
export const isServiceName = (name: string): boolean => /^(?:[A-Z][A-Z\d_]{0,15} ){2}[A-Z][A-Z\d_]{0,15}$/.test(name);

const isListName = (name: string): boolean => isServiceName(name) && name.endsWith(" LIST");

/** A table with no tags. Only a list is taken to change nothing. */
export function untypedTable(name: string): ServiceTable {
  return service(name, { request: {}, result: {}, changes: !isListName(name) });
}

export const isUntyped = ({ name }: ServiceTable): boolean => !tables.has(name);

/** The service that is a single typing error away. ZMF's own names are often only three letters apart. */
function misspeltService(name: string): string | undefined {
  return name.length > 100 ? undefined : [...tables.keys()].find((known) => distance(name.toUpperCase(), known) <= 1);
}

/** Like `didYouMean`, but a name that could be another of ZMF's services gets no suggestion. */
export function didYouMeanService(name: string, candidates: Iterable<string> = tables.keys()): string {
  if (!isServiceName(name.toUpperCase())) return didYouMean(name, candidates);
  const meant = misspeltService(name);
  return meant === undefined ? "" : ` Did you mean ${meant}?`;
}

/** The table by which a site file holds the rows of a service, if it can. */
export function storedTable(name: string): ServiceTable | undefined {
  const table = tables.get(name);
  if (table) return table.key && table;
  return isListName(name) && !misspeltService(name) ? untypedTable(name) : undefined;
}
