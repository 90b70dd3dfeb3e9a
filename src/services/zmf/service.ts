import { mapping, filePath } from "../../common/schema.ts";
import type { z } from "zod";
import type { OpenService, Service, ServiceProject } from "../service.ts";
import { openZmf, type Zmf } from "./index.ts";
import { zmfOperations } from "./operations.ts";
import { remoteOf, remoteShape } from "./remote/settings.ts";
import type { Site } from "./site.ts";

declare module "../service.ts" {
  interface TestProject {
    /** The site file with the test's own rows. */
    site: () => Site;
  }
}

const settings = mapping({ site: filePath("the path of the site file").optional(), ...remoteShape }).prefault({});

export interface OpenZmf extends OpenService {
  zmf(): Zmf;
  /** For the `datasets` service, which works on ZMF's catalogue. */
  catalog: Zmf["catalog"];
}

function serviceOf(zmf: () => Zmf): OpenZmf {
  return { zmf, catalog: () => zmf().catalog(), operations: zmfOperations(zmf) };
}

export const zmfService = {
  name: "zmf" as const,
  operationNames: ["list", "call", "xml"],
  settings,
  /** Throws BAD_CONFIG if the site file is wrong. */
  open(project: ServiceProject, section): OpenZmf {
    const zmf = openZmf({ ...project, site: section.site, remote: remoteOf(section) });
    return { ...serviceOf(() => zmf), close: () => zmf.close() };
  },
  openForTest(project, { site }) {
    let zmf: Zmf | undefined;
    return serviceOf(() => (zmf ??= openZmf({ ...project, site }, project.site())));
  },
  loadReplayRules: async () => (await import("./replay.ts")).replayRules,
} satisfies Service<z.output<typeof settings>, OpenZmf>;
