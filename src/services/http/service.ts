import { list } from "../../common/schema.ts";
import type { HttpReply } from "../../exit/http.ts";
import type { Service } from "../service.ts";
import { httpOperations, openHttp, readGrantedRequest } from "./index.ts";
import { httpSchema, originSchema, type HttpSettings } from "./settings.ts";

declare module "../service.ts" {
  interface Allow {
    /** Origins, as `URL.origin` spells them. */
    readonly http: readonly string[];
  }
}

/** What a stubbed server answers. */
export interface HttpAnswer {
  /** Defaults to 200. */
  status?: number;
  headers?: Readonly<Record<string, string>>;
  /** A body that is sent as JSON. */
  json?: unknown;
  /** A body that is sent as it is. */
  text?: string;
  /** Where the answer came from. Defaults to the request's URL. */
  url?: string;
}

function replyOf(
  asked: URL,
  { status = 200, headers = {}, json, text = "", url = asked.href }: HttpAnswer = {},
): HttpReply {
  const given = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
  if (json === undefined) return { status, url, headers: given, text };
  return { status, url, headers: { "content-type": "application/json", ...given }, text: JSON.stringify(json) };
}

export const httpService = {
  name: "http" as const,
  operationNames: ["request"],
  settings: httpSchema,
  grants: list(originSchema).default([]),
  open: (_project, http) => openHttp({ http }),
  openForTest: (project) => ({
    operations: httpOperations((args, context) => {
      readGrantedRequest(args, context);
      throw project.stubNeeded({ operation: "http.request", args }, { target: "server", stubArgs: 2 });
    }),
    runStubbed: async ({ args }, context, answer) =>
      replyOf(readGrantedRequest(args, context).url, (await answer()) as HttpAnswer),
  }),
  adviseOn: () => 'Every method is "http.request", whose arguments are the method, the URL and the options.',
} satisfies Service<HttpSettings>;
