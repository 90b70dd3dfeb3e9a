import { HllxError } from "../../../common/errors.ts";
import { excerpt } from "../../../common/text.ts";
import { isPartitioned, type Attributes } from "../../datasets/catalog/attributes.ts";
import { CatalogError } from "../../datasets/catalog/errors.ts";
import { openCatalog, type Catalog } from "../../datasets/catalog/index.ts";
import { hashToken } from "../../datasets/catalog/records.ts";
import type { Entry } from "../../datasets/catalog/store.ts";
import { messageIds, Refusal } from "../status.ts";
import * as tables from "../tables/dss.ts";
import type { ServiceTable, Values } from "../tables/service.ts";
import { matcher } from "../../../common/wildcards.ts";
import { catalogRefusal } from "./data-set-access.ts";
import type { HandlerContext, Handler } from "./handler.ts";

/** A handler that works on the catalogue, whose refusals become replies. */
function onCatalog<Table extends ServiceTable>(
  _table: Table,
  work: (
    request: Values<Table["request"]>,
    catalog: Catalog,
    context: HandlerContext,
  ) => Values<Table["result"]>[] | undefined,
): Handler<Table> {
  return (request, context) => {
    try {
      const catalog = context.use(openCatalog);
      const { mvsLib, baseLib, name = mvsLib ?? baseLib } = request as Record<string, string | undefined>;
      for (const conflict of name ? catalog.conflicts(name) : []) context.call.warn(conflict);
      return work(request, catalog, context) ?? [];
    } catch (error) {
      throw error instanceof HllxError ? catalogRefusal(context, error) : error;
    }
  };
}

function amount(tag: string, value: string): number {
  if (/^\d+$/.test(value)) return Number(value);
  throw new Refusal(messageIds.badValue, `${tag} should be a whole number, not "${excerpt(value)}".`);
}

const allocate = onCatalog(tables.allocateDataSet, ({ mvsLib, ...request }, catalog) => {
  if (request.dataOrg === "PDS" && request.dirBlocks === undefined) {
    throw new Refusal(messageIds.missing, "dirBlocks is required for a PDS.");
  }
  catalog.allocate(mvsLib, {
    ...(request as Pick<Attributes, "dataOrg" | "spaceType"> & typeof request),
    blockSize: Number(request.blockSize),
    recordLength: Number(request.recordLength),
    dirBlocks: Number(request.dirBlocks ?? 0),
    primarySpace: amount("primarySpace", request.primarySpace),
    secondarySpace: amount("secondarySpace", request.secondarySpace),
  });
  return undefined;
});

const deleteDataSet = onCatalog(tables.deleteDataSet, ({ mvsLib, volume }, catalog) =>
  catalog.transaction(() => {
    const actual = catalog.get(mvsLib).volume;
    if (volume && volume !== actual) {
      throw new CatalogError("noDataSet", `${mvsLib} is on volume ${actual}, not ${excerpt(volume)}.`);
    }
    catalog.delete({ name: mvsLib });
    return undefined;
  }),
);

const deleteMember = onCatalog(tables.deleteMember, ({ mvsLib, component }, catalog) => {
  catalog.delete({ name: mvsLib, member: component });
  return undefined;
});

const info = onCatalog(tables.dataSetInfo, ({ mvsLib, processMigratedDatasets }, catalog) => {
  const dataSet = catalog.find(mvsLib);
  if (!dataSet || (dataSet.dataOrg === "MIG" && processMigratedDatasets !== "Y")) return [];
  const known = Object.entries(dataSet).filter(
    ([tag, value]) => tag in tables.dataSetInfo.result && value !== undefined,
  );
  return [{ ...Object.fromEntries(known.map(([tag, value]) => [tag, String(value)])), mvsLib }];
});

const list = onCatalog(tables.memberDirectory, (request, catalog) => {
  const { mvsLib, component = "*", listComponentOnly, returnHashToken, typeOfDataset } = request;
  const dataSet = catalog.get(mvsLib);
  const type = isPartitioned(dataSet) ? "PDS" : ["PS", "SEQ"].includes(dataSet.dataOrg) ? "SEQ" : "OTH";
  if (typeOfDataset && typeOfDataset !== type) return [];
  let entries = catalog.members(mvsLib, type === "PDS" ? component : "*");
  if (type !== "PDS") {
    // A component's name has 8 characters, so a sequential file goes by its last qualifier.
    const name = mvsLib.slice(mvsLib.lastIndexOf(".") + 1);
    entries = matcher(component)(name) ? [{ size: 0, hashToken: hashToken([]), ...entries[0], name }] : [];
  }
  return entries.map((entry) =>
    listComponentOnly === "Y" ? { component: entry.name } : directoryRow(entry, returnHashToken === "Y"),
  );
});

/** The sizes of plain ISPF statistics have 16 bits. */
const maxPlainSize = 65_535;

function directoryRow(entry: Entry, withToken: boolean): Values<typeof tables.memberDirectory.result> {
  const { name: component, size, statistics, load } = entry;
  const hashToken = withToken ? entry.hashToken : undefined;
  if (load) return { component, hashToken, typeOfDirectory: "2", ...load };
  if (!statistics) return { component, hashToken, typeOfDirectory: "3" };
  const { initialSize, modificationSize } = statistics;
  const plain = (count: number): string => String(Math.min(count, maxPlainSize));
  return {
    component,
    hashToken,
    typeOfDirectory: "1",
    dateCreated: statistics.dateCreated,
    dateLastModified: statistics.dateLastModified,
    timeLastModified: statistics.timeLastModified,
    lastUpdater: statistics.lastUpdater,
    version: String(statistics.version).padStart(2, "0"),
    modLevel: String(statistics.modLevel).padStart(2, "0"),
    currentSize: plain(size),
    initialSize: plain(initialSize),
    modificationSize: plain(modificationSize),
    ...(Math.max(size, initialSize) > maxPlainSize && {
      extCurrentSize: String(size),
      extInitialSize: String(initialSize),
      extModificationSize: String(modificationSize),
    }),
  };
}

const baselineStatistics = onCatalog(tables.baselineStatistics, (request, catalog, { call }) => {
  const library = catalog.findBaseline(request.applName, request.libType);
  if (!library) return [];
  for (const conflict of catalog.conflicts(library.name)) call.warn(conflict);
  try {
    const { statistics, oldest } = catalog.readLevel(
      { name: library.name, member: request.component },
      Number(request.version),
    );
    return [
      {
        createDate: statistics?.dateCreated,
        dateLastModified: statistics?.dateLastModified,
        timeLastModified: statistics?.timeLastModified,
        maxVersion: library.baseline?.deltaLib && String(oldest),
        user: statistics?.lastUpdater,
      },
    ];
  } catch (error) {
    if (error instanceof CatalogError && ["noMember", "noLevel"].includes(error.reason)) return [];
    throw error;
  }
});

const expand = onCatalog(tables.expandMember, (request, catalog, { call }) =>
  catalog.transaction(() => {
    const { baseLib, deltaLib, targetLib, component } = request;
    if (targetLib === baseLib || targetLib === deltaLib) {
      throw new CatalogError("wrongKind", "targetLib should be neither the baseline nor its delta library.");
    }
    const { records } = catalog.readLevel({ name: baseLib, member: component }, Number(request.version), deltaLib);
    const member = isPartitioned(catalog.get(targetLib)) ? component : undefined;
    catalog.write({ name: targetLib, member }, records, call.userid);
    return undefined;
  }),
);

const ispfFiles: Handler<typeof tables.ispfFiles> = (_request, { site }) => site.rows(tables.ispfFiles).all;

export const dataSetHandlers = {
  "DSS SERVICE ALLOCATE": allocate,
  "DSS SERVICE DELETE": deleteDataSet,
  "DSS SERVICE MBRDEL": deleteMember,
  "DSS SERVICE INFO": info,
  "DSS SERVICE LIST": list,
  "DSS ISPFILE INFO": ispfFiles,
  "DSS SERVICE BASESTAT": baselineStatistics,
  "DSS SERVICE EXPAND": expand,
};
