// The route that the exec of `hllx relay` calls. CMNURIRX shows a response's body only after a status other than 2xx, so
// every answer but a plain "proceed" has such a status.
import type { FastifyReply, FastifyRequest } from "fastify";
import { DataError, readData } from "../../areas/data.ts";
import type { AreaData } from "../../areas/layout.ts";
import type { CallResult } from "../../areas/result.ts";
import type { Ebcdic } from "../../common/code-pages.ts";
import { firstChars, printable } from "../../common/text.ts";
import { retryCallAfterSeconds } from "../../host/dispatch/retry-after.ts";
import { HttpError } from "../errors.ts";
import { actingUser, pointNamed } from "../input.ts";
import { bodyOf, type Routes } from "../route.ts";
import { asJson, text } from "../schemas.ts";
import { changedVariables, dataOf } from "./variables.ts";
import { codecOf, fromHex, readEnvelope, readVariables, requireVersion, useridOf, writeAnswer } from "./wire.ts";
import type { Envelope, Variables } from "./wire.ts";

const maxMessageChars = 512;

export const relayRoutes: Routes = {
  register(app, { host }) {
    const envelopes = new WeakMap<FastifyRequest, Envelope>();
    function open(request: FastifyRequest): { envelope: Envelope; codec: Ebcdic } {
      const envelope = envelopes.get(request) ?? readEnvelope(bodyOf(request));
      envelopes.set(request, envelope);
      return { envelope, codec: codecOf(envelope, host.config.codePage) };
    }

    function loginInBody(request: FastifyRequest): [userid: string, secret: string] {
      const { envelope, codec } = open(request);
      return [useridOf(fromHex(envelope.user.slice(0, 18), codec), codec), envelope.secret];
    }

    function errorBody(request: FastifyRequest, { status, code, message }: HttpError): string {
      const { codec } = open(request);
      // With no `proceed` in the answer, the exec does what its site chose for an unreachable host.
      const verdict: Variables =
        status === 503 ? new Map<string, string>() : refusal("hllx refused the call", `${code}: ${message}`, codec);
      return writeAnswer(verdict, codec);
    }

    const config = { loginInBody, errorBody };
    app.post<{ Params: { point: string } }>("/relay/:point", { config }, async (request, reply) => {
      const point = pointNamed(request.params.point);
      const { envelope, codec } = open(request);
      requireVersion(envelope);
      const sent = readVariables(envelope, codec);
      const layout = host.config.layouts[point.area];
      const userid = actingUser(request, useridOf(sent.get("USERID") ?? "", codec), host);
      let data: AreaData;
      try {
        data = readData(layout, dataOf(layout, sent));
      } catch (error) {
        // Our lengths are a guess, so they must not stop real users at a point where no exit decides.
        const decides = host.config.definitions.some((each) => each.point.name === point.name && !each.observe);
        if (decides || !(error instanceof DataError)) throw error;
        host.log.warn(
          { point: point.name, userid, error: error.message },
          "HLXS008W Relayed data does not fit the layout",
        );
        return reply.send();
      }
      const result = await host.call(point.name, data, {
        userid,
        origin: sent.get("CALLORIGIN"),
        client: request.client,
      });
      if (result.failure) {
        const { code, message } = result.failure;
        if (retryCallAfterSeconds(result) !== undefined) throw new HttpError(503, code, message);
        return answer(reply, refusal("The exit failed", `${code}: ${message}`, codec), codec);
      }
      return answer(reply, verdictOf(result, changedVariables(layout, sent, data, result.data), codec), codec);
    });
  },

  describe: () => ({
    paths: {
      "/relay/{point}": {
        post: {
          operationId: "relay",
          summary: "A call from the REXX exit that `hllx relay` prints. The login is in the body",
          security: [],
          parameters: [{ name: "point", in: "path", required: true, schema: text }],
          requestBody: { content: asJson({ type: "object", additionalProperties: text }) },
          responses: {
            200: { description: "Proceed. There is nothing to set." },
            default: { description: "The variables to set.", content: { "text/plain": { schema: text } } },
          },
        },
      },
    },
  }),
};

function answer(reply: FastifyReply, variables: Variables, codec: Ebcdic): FastifyReply {
  if (variables.size === 1 && variables.get("proceed") === "YES") return reply.send();
  return reply.code(409).type("text/plain").send(writeAnswer(variables, codec));
}

function verdictOf(result: CallResult, changed: Variables, codec: Ebcdic): Variables {
  for (const [name, value] of changed) {
    const lacking = Array.from(value).find((char) => !codec.has(char));
    if (lacking === undefined) continue;
    const code = (lacking.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    return refusal("The exit failed", `BAD_DATA: ${name} has U+${code}, which the mainframe's code page lacks.`, codec);
  }
  const verdict: Variables = new Map([["proceed", result.outcome === "refused" ? "NO" : "YES"]]);
  for (const name of ["shortMsg", "longMsg", "cursorField"] as const) {
    if (result[name]) verdict.set(name, shown(result[name], codec));
  }
  if (result.dataLocked) verdict.set("dataLocked", "YES");
  if (changed.size > 0) verdict.set("dataChanged", "YES");
  return new Map([...verdict, ...changed]);
}

function refusal(shortMsg: string, longMsg: string, codec: Ebcdic): Variables {
  const cause = shown(firstChars(printable(longMsg), maxMessageChars), codec);
  return new Map(Object.entries({ proceed: "NO", shortMsg, longMsg: cause }));
}

/** A message with a question mark for each character that the code page lacks. */
function shown(message: string, codec: Ebcdic): string {
  return Array.from(message, (char) => (codec.has(char) ? char : "?")).join("");
}
