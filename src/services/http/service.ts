import { list } from "../../common/schema.ts";
import type { HttpReply } from "../../exit/http.ts";
import type { Service } from "../service.ts";
import { httpOperations, openHttp, readGrantedRequest } from "./index.ts";
import { Redactor } from "./redact.ts";
import { bodyOf } from "./response.ts";
import { readVariable } from "./secrets.ts";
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
  /** A binary body. */
  bytes?: Uint8Array;
  /** A binary body, as a trace records it. */
  base64?: string;
  statusText?: string;
  /** The values of several Set-Cookie headers. */
  setCookie?: readonly string[];
  /** Whether a redirect was followed. */
  redirected?: boolean;
  /** Where the answer came from. Defaults to the request's URL. */
  url?: string;
}

function replyOf(asked: URL, answer: HttpAnswer = {}): HttpReply {
  const { status = 200, url = asked.href, json, text, bytes, base64, statusText, setCookie, redirected } = answer;
  const headers = Object.fromEntries(
    Object.entries(answer.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]),
  );
  if (setCookie) headers["set-cookie"] ??= setCookie.join(", ");
  const head = {
    status,
    url,
    headers,
    ...(statusText && { statusText }),
    ...(setCookie && { setCookie }),
    ...(redirected && { redirected }),
  };
  if (json !== undefined) {
    return { ...head, headers: { "content-type": "application/json", ...headers }, text: JSON.stringify(json) };
  }
  if (bytes) return { ...head, ...bodyOf(Buffer.from(bytes), headers["content-type"] ?? "", new Redactor([])) };
  return base64 === undefined ? { ...head, text: text ?? "" } : { ...head, text, base64 };
}

export const httpService = {
  name: "http" as const,
  operationNames: ["request"],
  settings: httpSchema,
  grants: list(originSchema).default([]),
  open: ({ dir, version, variable = readVariable }, settings) => openHttp({ settings, dir, version, variable }),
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
