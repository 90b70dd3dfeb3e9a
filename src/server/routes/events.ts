// A subscriber for ZMF's event server. ZMF reads only the status of the answer, so the status is the verdict.
import { areaNames } from "../../areas/layouts.ts";
import type { Outcome } from "../../areas/result.ts";
import { eventData, eventKeys, readEvent } from "../event-keys.ts";
import { actingUser, pointNamed } from "../input.ts";
import { parametersOf } from "../rest/parameters.ts";
import type { Json, Routes } from "../route.ts";
import { asJson, mapValues, objectOf, ref, text } from "../schemas.ts";
import { answerCall } from "./exits.ts";

const statusOf: Record<Outcome, number> = { proceed: 200, skipped: 200, refused: 409, failed: 500 };

export const eventRoutes: Routes = {
  register(app, { host }) {
    app.route<{ Params: { point: string } }>({
      method: ["GET", "POST"],
      url: "/events/:point",
      // A monitor's HEAD request must not run the exit.
      exposeHeadRoute: false,
      async handler(request, reply) {
        const { name, area } = pointNamed(request.params.point);
        const event = readEvent(parametersOf(request, 'keys, such as { "PACKAGE": "ACTP000123" }'));
        const data = eventData(host.config.layouts[area], event);
        const userid = actingUser(request, event.USERID, host);
        const result = await host.call(name, data, { userid, client: request.client });
        return answerCall(result, reply.code(statusOf[result.outcome]), host);
      },
    });
  },

  describe() {
    const point = { name: "point", in: "path", required: true, description: "Such as FREZ00XM.", schema: text };
    const keys = mapValues<string[], Json>(eventKeys, (places) => ({ ...text, description: describeKey(places) }));
    const query = Object.entries(keys).map(([name, schema]) => ({ name, in: "query", schema }));
    const [result, resultOrError] = [ref("EventResult"), { oneOf: [ref("EventResult"), ref("Error")] }];
    const operation = {
      tags: ["Events"],
      summary: "Runs an exit for ZMF's event server. Unknown keys are ignored.",
      parameters: [point, ...query],
      responses: {
        200: { description: "Proceed, or no exit ran.", content: asJson(result) },
        409: { description: "The exit refused.", content: asJson(result) },
        500: { description: "The exit or the host failed.", content: asJson(resultOrError) },
        503: { description: "The exit did not run. Retry-After says when it may.", content: asJson(resultOrError) },
      },
    };
    const requestBody = { content: asJson(objectOf(keys)) };
    return {
      paths: {
        "/events/{point}": {
          get: { operationId: "getEvent", ...operation },
          post: { operationId: "postEvent", ...operation, requestBody },
        },
      },
      schemas: { EventResult: { anyOf: areaNames.map((area) => ref(`${area}Result`)) } },
    };
  },
};

function describeKey(places: string[]): string {
  return places.length === 0
    ? "Runs the exit as this user. Needs UPDATE on the profile HLLX.SURROGAT.userid."
    : `Fills ${places.join(" or ")}, if the area has it.`;
}
