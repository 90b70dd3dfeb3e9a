import { upperName } from "../../common/schema.ts";
import { readWrite, type ReadWrite } from "../allow.ts";
import type { OpenService, ReplayRules, Service, ServiceProject } from "../service.ts";
import type { Catalog } from "./catalog/catalog.ts";
import { checkRequest, openDataSets, operationNames, type CheckUser } from "./index.ts";

declare module "../service.ts" {
  interface Allow {
    /** Masks, in capitals. */
    readonly datasets: ReadWrite;
    /** Whether `datasets` also governs the DSS services. `version: 2` sets it. */
    readonly governsDss?: true;
  }
}

const mask = upperName(
  /^[A-Z@#$*?][A-Z0-9@#$*?.-]{0,43}(?:\([A-Z0-9@#$*?]{1,8}\))?$/,
  "a data set name or a mask, such as CMN.RULES.* or CMN.RULES(ACTP*)",
);

type CatalogOwner = OpenService & { catalog(): Catalog; checkUser: CheckUser };

/** ZMF opens the catalogue, because the site file declares data sets and the DSS services work on them too. */
function open(project: ServiceProject): OpenService {
  const zmf = (): CatalogOwner => project.service("zmf") as CatalogOwner;
  return openDataSets(
    () => zmf().catalog(),
    (...args) => zmf().checkUser(...args),
  );
}

const replayRules: ReplayRules = {
  // The reply to a write does not depend on the records.
  keysOf: ({ operation, args }) =>
    ["datasets.write", "datasets.append"].includes(operation)
      ? { same: [operation, args], similar: [operation, args[0]] }
      : undefined,
  live: {
    copy: (_settings, place) => place.copyDatabase("catalog.db"),
    writeFor: (request) =>
      ["datasets.allocate", "datasets.write", "datasets.delete"].includes(request.operation) ? request : undefined,
  },
};

export const datasetsService = {
  name: "datasets" as const,
  operationNames,
  grants: readWrite(mask),
  open,
  openForTest: (project) => ({
    ...open(project),
    testGrants: { datasets: { read: [], write: ["*"] } },
    runStubbed(request, context, answer) {
      checkRequest(request, context);
      return answer();
    },
  }),
  loadReplayRules: async () => replayRules,
} satisfies Service;
