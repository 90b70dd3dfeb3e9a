import type { FastifyRequest } from "fastify";
import { HllxError } from "../../common/errors.ts";
import { excerpt } from "../../common/text.ts";
import { readCommand } from "../../host/operator/commands.ts";
import { HttpError } from "../errors.ts";
import { jsonOf } from "../input.ts";
import { requirePermission, commandPermission } from "../profiles.ts";
import type { Routes } from "../route.ts";
import { asJson, listOf, objectOf, ref, text } from "../schemas.ts";

/** For the log. Undefined for DISPLAY, which monitors may send often. */
function changeAskedBy(request: FastifyRequest): { command?: string } | undefined {
  try {
    const { command } = jsonOf(request) as { command: string };
    return readCommand(command).name === "DISPLAY" ? undefined : { command: excerpt(command, 200) };
  } catch {
    // The route reports what is wrong, once it has checked the user's permission.
    return {};
  }
}

export const commandRoutes: Routes = {
  register(app, { host }) {
    app.post("/commands", { config: { urgent: true, change: {} } }, async (request) => {
      const { userid, client } = request;
      const change = changeAskedBy(request);
      if (client) client.asksFor = change;
      requirePermission(host.config.security, userid, commandPermission);
      const { command } = Object(jsonOf(request)) as { command?: unknown };
      if (typeof command !== "string") throw new HllxError("BAD_INPUT", 'Send a body such as {"command": "DISPLAY"}.');
      try {
        const lines = await host.command(command, { userid });
        if (change) client?.onChange({ ...change, status: 200 });
        return { lines };
      } catch (error) {
        const refused = error instanceof HllxError && (error.code === "BAD_CONFIG" || error.code === "BAD_EXIT");
        throw refused ? new HttpError(409, error.code, error.message) : error;
      }
    });
  },

  describe: () => ({
    paths: {
      "/commands": {
        post: {
          operationId: "command",
          summary: "Issues an operator command. Needs UPDATE on the profile HLLX.COMMAND",
          requestBody: { required: true, content: asJson(objectOf({ command: text }, ["command"])) },
          responses: {
            200: { description: "The command's messages.", content: asJson(objectOf({ lines: listOf(text) })) },
            409: { description: "RELOAD was refused, and the old exits stay.", content: asJson(ref("Error")) },
          },
        },
      },
    },
  }),
};
