import type { z } from "zod";
import { filePath, flag, list, mapping } from "../../../common/schema.ts";
import type { Service } from "../../../services/service.ts";
import { resolveFolders, type Language } from "../../language.ts";
import { placeIn } from "../exit/frames.ts";
import { notSupported } from "../exit/requests.ts";
import { isRexx } from "./files.ts";

const settings = mapping({
  library: list(filePath("the path of a folder of execs")).default([]),
  ascii: flag().default(false),
}).prefault({});

/** The host runs no TSO or ISPF command or function. They are requests so that a trace shows them and a test can stub them. */
const commandService: Service = {
  name: "rexx",
  operationNames: ["command", "function"],
  open: () => ({
    operations: { "rexx.command": { run: () => notSupported }, "rexx.function": { run: () => ({ supported: false }) } },
  }),
  loadReplayRules: async () => ({ live: { copy: () => undefined } }),
};

export const rexx = {
  name: "rexx",
  fileNames: /\.rexx?$/i,
  recognizes: isRexx,
  settings,
  services: [commandService],
  // For ALLOC, to open and close CMNRPOOL, and for DSNREXX's CONNECT and DESCRIBE.
  setupOperations: ["datasets.info", "vpool.init", "vpool.term", "sql.connect", "sql.describe"],
  hasTopLevel: false,

  resolveSettings: (given, file) => ({ ...given, library: resolveFolders(given, "library", file) }),

  build: async (path, { dir, codePage, settings: { library } }) =>
    (await import("./bundle.ts")).buildRexx(dir, path, { codePage, library }),

  async prepare(bundle, area, project) {
    const [built, { rexxRuntime }] = await Promise.all([bundle, import("./runtime.ts")]);
    // Stateless, because an exec cannot reach JavaScript, and each run has new variables, stack and files.
    return { runtime: await rexxRuntime(built, area, project), subroutine: false, stateless: true };
  },

  check: async (paths, { dir, codePage, settings: { library } }) =>
    paths.length === 0 ? [] : (await import("./check.ts")).checkExecs(dir, paths, { codePage, library }),

  locateFrame: placeIn,
  coverageMapper: async (bundle) => (await import("./coverage.ts")).lineCoverageMapper(bundle),
} as const satisfies Language<z.output<typeof settings>>;
