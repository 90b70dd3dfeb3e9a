import type { FastifyReply } from "fastify";
import { areaNames, type Area } from "../../areas/layouts.ts";
import { pointsOf, type Point } from "../../areas/points.ts";
import { origins, type CallResult, type Failure } from "../../areas/result.ts";
import { retryCallAfterSeconds } from "../../host/dispatch/retry-after.ts";
import type { OpenHost } from "../../host/host.ts";
import { actingUser, jsonOf, pointNamed, queryOf } from "../input.ts";
import { hasPermission, diagnosePermission } from "../profiles.ts";
import type { Json, Routes } from "../route.ts";
import { areaSchema, asJson, listOf, objectOf, ref, text, userParameter } from "../schemas.ts";

export const exitRoutes: Routes = {
  register(app, { host }) {
    app.post<{ Params: { point: string } }>("/exits/:point", async (request, reply) => {
      const point = pointNamed(request.params.point).name;
      const { user, origin } = queryOf(request, ["user", "origin"]);
      const data = jsonOf(request);
      const userid = actingUser(request, user, host);
      const result = await host.call(point, data, { userid, origin, client: request.client });
      return answerCall(result, reply, host);
    });
  },

  describe: (layouts) => ({
    paths: Object.fromEntries(
      areaNames.flatMap(pointsOf).map((point) => [`/exits/${point.name}`, { post: operationAt(point) }]),
    ),
    schemas: Object.fromEntries(
      areaNames.flatMap((area) => [
        [`${area}Input`, areaSchema(layouts[area], { input: true })],
        [`${area}Data`, areaSchema(layouts[area], { input: false })],
        [`${area}Result`, resultSchema(area)],
      ]),
    ),
  }),
};

/** The result as this client may see it. If the exit never started, the reply gets status 503 and Retry-After. */
export function answerCall(result: CallResult, reply: FastifyReply, host: OpenHost): CallResult {
  if (!result.failure && !result.exits?.some(({ failure }) => failure)) return result;
  const seconds = result.failure && retryCallAfterSeconds(result);
  if (seconds !== undefined) reply.code(503).header("retry-after", seconds);
  // Check the authenticated user, who reads the response, and not the user that the call ran as.
  if (hasPermission(host.config.security, reply.request.userid, diagnosePermission)) return result;
  return { ...withoutStack(result), output: [], exits: result.exits?.map(withoutStack) };
}

function withoutStack<T extends { failure?: Failure }>(ended: T): T {
  return ended.failure ? { ...ended, failure: { ...ended.failure, stack: "" } } : ended;
}

function operationAt({ name, area, about }: Point): Json {
  const result = ref(`${area}Result`);
  return {
    operationId: `call${name}`,
    tags: [area],
    summary: about,
    parameters: [userParameter, { name: "origin", in: "query", schema: { ...text, enum: origins, default: "SPF" } }],
    requestBody: { content: asJson(ref(`${area}Input`)) },
    responses: {
      200: { description: "The call's result, whatever its outcome.", content: asJson(result) },
      503: {
        description: "The exit did not run. Try again after Retry-After seconds.",
        content: asJson({ oneOf: [result, ref("Error")] }),
      },
    },
  };
}

function resultSchema(area: Area): Json {
  const always = {
    outcome: { ...text, enum: ["proceed", "refused", "failed", "skipped"] },
    point: text,
    data: ref(`${area}Data`),
    dataChanged: { type: "boolean" },
    shortMsg: text,
    longMsg: text,
    cursorField: text,
    dataLocked: { type: "boolean" },
    output: { ...listOf(text), description: "After a failure, empty without READ on HLLX.DIAGNOSE." },
    warnings: listOf(text),
  };
  const stack = { ...text, description: "Empty without READ on HLLX.DIAGNOSE." };
  const failure = objectOf({ code: text, message: text, stack, retryAfterMs: { type: "number" } }, ["code", "message"]);
  const { outcome, dataChanged } = always;
  const decided = { module: text, observed: { type: "boolean" }, outcome, shortMsg: text, longMsg: text, dataChanged };
  const exits = {
    ...listOf(objectOf({ ...decided, failure, trace: text }, Object.keys(decided))),
    description: "At a point with a list of exits or an observed one: each exit that was called, in order.",
  };
  const module = { ...text, description: "With exits: the module that refused or failed." };
  return objectOf({ ...always, failure, skipReason: text, trace: text, exits, module }, Object.keys(always));
}
