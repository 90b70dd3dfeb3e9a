import { HllxError, messageOf } from "../../common/errors.ts";
import { mapping, filePath } from "../../common/schema.ts";
import type { z } from "zod";
import type { CheckUser } from "../datasets/index.ts";
import {
  ServiceError,
  type OpenService,
  type Operation,
  type Service,
  type ServiceProject,
  type TestDouble,
} from "../service.ts";
import { openZmf, type Zmf } from "./index.ts";
import { requireDataSetAccess, requireDssGrants } from "./local/data-set-access.ts";
import { zmfOperations } from "./operations.ts";
import { remoteOf, remoteShape } from "./remote/settings.ts";
import type { Site } from "./site.ts";
import { messageIds, Refusal } from "./status.ts";

declare module "../service.ts" {
  interface ServiceProject {
    /** Without it, the site file is read when the service is opened. */
    loadedSite?: Site;
  }
  interface TestProject {
    /** The site file with the test's own rows. */
    site: () => Site;
    /** Whether a request to a service that hllx does not have is a mistake in the test. */
    refusesUnknownServices: boolean;
  }
}

const settings = mapping({ site: filePath("the path of the site file").optional(), ...remoteShape }).prefault({});

export interface OpenZmf extends OpenService {
  zmf(): Zmf;
  /** For the `datasets` service, which works on ZMF's catalogue. */
  catalog: Zmf["catalog"];
  checkUser: CheckUser;
}

function serviceOf(zmf: () => Zmf): OpenZmf {
  const checkUser: CheckUser = (context, access, name) => {
    try {
      requireDataSetAccess(zmf().handlerContext(context), name, access);
    } catch (error) {
      throw error instanceof Refusal ? new ServiceError(error.message) : error;
    }
  };
  return { zmf, catalog: () => zmf().catalog(), checkUser, operations: zmfOperations(zmf) };
}

const runStubbed: TestDouble["runStubbed"] = ({ args: [name, request] }, context, answer) => {
  requireDssGrants(name, request, context);
  return answer();
};

const unknownService = new RegExp(`(?:^|: |<statusMessage>)${messageIds.unknownService} - ([^<]*)`);

/** Turns the reply for an unknown service into an error of the test, which the exit cannot catch. */
function knownOnly(name: string, own: Operation): Operation {
  function check(status: string): void {
    const cause = unknownService.exec(status)?.[1];
    if (cause) throw new HllxError("BAD_INPUT", `${cause} If your ZMF has it, answer it with host.stub("${name}", …).`);
  }
  return {
    ...own,
    async run(args, context) {
      const reply = await Promise.resolve(own.run(args, context)).catch((error: unknown) => {
        check(messageOf(error));
        throw error;
      });
      check(typeof reply === "string" ? reply : ((reply as { message?: string }).message ?? ""));
      return reply;
    },
  };
}

export const zmfService = {
  name: "zmf" as const,
  operationNames: ["list", "call", "xml"],
  settings,
  /** Throws BAD_CONFIG if the site file is wrong. */
  open(project: ServiceProject, section): OpenZmf {
    const zmf = openZmf(
      {
        ...project,
        site: section.site,
        remote: remoteOf({ ...project, ...section }),
      },
      project.loadedSite,
    );
    return { ...serviceOf(() => zmf), close: () => zmf.close() };
  },
  openForTest(project, { site }) {
    let zmf: Zmf | undefined;
    const service = serviceOf(() => (zmf ??= openZmf({ ...project, site }, project.site())));
    if (!project.refusesUnknownServices) return { ...service, runStubbed };
    const entries = Object.entries(service.operations).map(([name, own]) => [name, knownOnly(name, own)] as const);
    return { ...service, runStubbed, operations: Object.fromEntries(entries) };
  },
  loadReplayRules: async () => (await import("./replay.ts")).replayRules,
} satisfies Service<z.output<typeof settings>, OpenZmf>;
