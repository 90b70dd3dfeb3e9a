import { filePath, flag, list, mapping } from "../../common/schema.ts";
import { resolveFolders, type Language } from "../language.ts";
import type { CobolBundle, CobolSettings } from "./build-types.ts";

const settings = mapping({
  copybooks: list(filePath("the path of a folder of copybooks")).default([]),
  library: list(filePath("the path of a folder of subprograms")).default([]),
  unconfined: flag().default(false),
}).prefault({});

export const cobol = {
  name: "cobol",
  fileNames: /\.(?:cbl|cob)$/i,
  settings,
  // For BPXWDYN, and to open and close CMNLPOOL.
  setupOperations: ["datasets.info", "vpool.init", "vpool.term"],
  hasTopLevel: false,

  resolveSettings: (given, file) => ({
    ...given,
    copybooks: resolveFolders(given, "copybooks", file),
    library: resolveFolders(given, "library", file),
  }),

  build: async (path, project) => (await import("./build.ts")).buildCobol(path, project),

  async prepare(bundle, area, project) {
    const [built, { prepareCobol }] = await Promise.all([bundle, import("./build-setup.ts")]);
    return prepareCobol(built as CobolBundle, area, project);
  },

  async check(_paths, { codePage, layouts }, _buildErrors, uses) {
    const bundles = new Set(uses.flatMap(({ bundle }) => (bundle ? [bundle as CobolBundle] : [])));
    if (bundles.size === 0) return [];
    const [{ checkCobol }, { checkCopybook }] = await Promise.all([import("./check.ts"), import("./build-setup.ts")]);
    const unmatched = uses.flatMap(({ bundle, area }) =>
      bundle ? checkCopybook(bundle as CobolBundle, layouts[area]) : [],
    );
    // Exits share a copybook.
    const once = new Map(unmatched.map((each) => [`${each.file} ${each.text}`, each]));
    return [...once.values(), ...[...bundles].flatMap((bundle) => checkCobol(bundle, codePage))];
  },

  locateFrame: (frame) => /^\s*at (.+:\d+)$/.exec(frame)?.[1],
  coverageMapper: async (bundle) => (await import("./coverage.ts")).lineCoverageMapper(bundle as CobolBundle),
} as const satisfies Language<CobolSettings>;
