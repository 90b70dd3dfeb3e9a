// The host's side of `datasets`. A name is only ever a key in the catalogue, so none can reach a file.
import { whenUnlocked } from "../../common/database.ts";
import { HllxError } from "../../common/errors.ts";
import { ServiceError, type CallContext, type OpenService, type Operation, type ServiceRequest } from "../service.ts";
import type { DataSetInfo } from "../../exit/datasets.ts";
import { isPartitioned, widthOf } from "./catalog/attributes.ts";
import type { Catalog, DataSet, Place } from "./catalog/catalog.ts";
import { CatalogError, messageForCaller, MissingDataSet } from "./catalog/errors.ts";
import { fullName } from "./catalog/names.ts";
import { blocksPerTrack } from "./catalog/space.ts";
import { readAllocation, readPattern, readPlace, readRange, readRecords } from "./arguments.ts";
import { grants, requireGrant, type Access } from "./grants.ts";

/** A request that has been granted. */
interface Request {
  catalog: Catalog;
  context: CallContext;
  place: Place;
  label: string;
  /** What follows the name. */
  argument: unknown;
}

function find({ catalog, place: { name, member } }: Request): DataSet | undefined {
  const found = catalog.find(name);
  if (!found || member === undefined) return found;
  return catalog.members(name, member).length > 0 ? found : undefined;
}

function read(request: Request): string[] {
  const { catalog, context, place, label, argument } = request;
  const { start, end } = readRange(argument, label);
  for (const conflict of catalog.conflicts(place.name)) context.warn(conflict);
  return catalog.read(place).records.slice(start, end);
}

function store(request: Request, keep: boolean): void {
  const { catalog, context, place, label, argument } = request;
  catalog.transaction(() => {
    catalog.get(place.name);
    const kept = keep && find(request) ? catalog.read(place).records : [];
    catalog.write(place, readRecords(argument, kept, label), context.userid);
  });
}

function allocate({ catalog, place, label, argument }: Request): { rc: number } {
  if (place.member !== undefined) throw new ServiceError(`${label}: allocate the library, and then write the member.`);
  const attributes = readAllocation(argument, label);
  return catalog.transaction(() => {
    if (catalog.find(place.name)) return { rc: 4 };
    catalog.allocate(place.name, attributes);
    return { rc: 0 };
  });
}

function remove(request: Request): { rc: number } {
  return request.catalog.transaction(() => {
    if (!find(request)) return { rc: 4 };
    request.catalog.delete(request.place);
    return { rc: 0 };
  });
}

function info(request: Request): DataSetInfo | undefined {
  const found = find(request);
  if (!found) return undefined;
  const { name, dataOrg, recordFormat, recordLength, blockSize } = found;
  const { volume, createDate, referenceDate, expirationDate } = found;
  const { spaceType: type, primarySpace: primary, secondarySpace: secondary } = found;
  const { tracks, percentUsed, usedTracks, usedPages, dirBlocks, usedDirBlocks } = found;
  return {
    ...{ name, dataOrg, recordFormat, recordLength, blockSize, width: widthOf(found) },
    ...{ volume, createDate, referenceDate, expirationDate },
    memberCount: grants(request.context, "read")({ name }) ? found.memberCount : undefined,
    space: {
      ...{ type, primary, secondary, tracks, percentUsed, usedTracks, usedPages, dirBlocks, usedDirBlocks },
      extents: 1 + found.extent / (secondary || primary),
      blocksPerTrack: blocksPerTrack(blockSize),
    },
  };
}

function members(request: Request): string[] {
  const { catalog, context, place, label, argument } = request;
  if (place.member !== undefined || !isPartitioned(catalog.get(place.name))) {
    throw new ServiceError(`${label} is not a library.`);
  }
  const granted = grants(context, "read");
  const names = catalog.members(place.name, readPattern(argument, label)).map((entry) => entry.name);
  return names.filter((member) => granted({ ...place, member }));
}

const table: Record<string, [Access, (request: Request) => unknown]> = {
  read: ["read", read],
  write: ["write", (request) => store(request, false)],
  append: ["write", (request) => store(request, true)],
  allocate: ["write", allocate],
  delete: ["write", remove],
  exists: ["see", (request) => find(request) !== undefined],
  info: ["see", info],
  members: ["see", members],
};

export const operationNames = Object.keys(table);

/** Checks the name and the grant, and then does the work. */
function withGrant(access: Access, name: unknown, context: CallContext, work: (place: Place) => unknown): unknown {
  try {
    const place = readPlace(name);
    requireGrant(context, access, place);
    return work(place);
  } catch (error) {
    // As with the DSS services, the author is told of a catalogue or a declared file that cannot be used.
    if (!(error instanceof HllxError)) throw error;
    throw new ServiceError(messageForCaller(error), error instanceof CatalogError ? 8 : 12);
  }
}

/** Refuses what the service would refuse before it opens the catalogue. */
export function checkRequest({ operation, args: [name] }: ServiceRequest, context: CallContext): void {
  const [access = "write"] = table[operation.slice("datasets.".length)] ?? [];
  withGrant(access, name, context, () => undefined);
}

/** Throws a ServiceError unless `security` gives the exit's user this access. */
export type CheckUser = (context: CallContext, access: Access, name: string) => void;

export function openDataSets(catalog: () => Catalog, checkUser: CheckUser): OpenService {
  function maySee(context: CallContext, name: string): boolean {
    try {
      checkUser(context, "see", name);
    } catch (error) {
      if (error instanceof ServiceError) return false;
      throw error;
    }
    return grants(context, "see")({ name });
  }
  const operations = Object.entries(table).map(([verb, [access, work]]): [string, Operation] => [
    `datasets.${verb}`,
    {
      run: ([name, argument], context) =>
        whenUnlocked(() =>
          withGrant(access, name, context, (place) => {
            const request = { catalog: catalog(), context, place, label: fullName(place.name, place.member), argument };
            checkUser(context, access, place.name);
            try {
              return work(request);
            } catch (error) {
              if (!(error instanceof MissingDataSet)) throw error;
              const advice = access === "write" ? " datasets.allocate makes a data set." : "";
              throw new ServiceError(error.withSuggestion((other) => maySee(context, other)) + advice);
            }
          }),
        ),
    },
  ]);
  return { operations: Object.fromEntries(operations) };
}
