import { HllxError } from "../../common/errors.ts";
import { HttpError } from "../errors.ts";
import { jsonOf } from "../input.ts";
import { requirePermission, commandPermission } from "../profiles.ts";
import type { Routes } from "../route.ts";
import { asJson, listOf, objectOf, ref, text } from "../schemas.ts";

export const commandRoutes: Routes = {
  register(app, { host }) {
    app.post("/commands", { config: { urgent: true } }, async (request) => {
      const { userid } = request;
      requirePermission(host.config.security, userid, commandPermission);
      const { command } = Object(jsonOf(request)) as { command?: unknown };
      if (typeof command !== "string") throw new HllxError("BAD_INPUT", 'Send a body such as {"command": "DISPLAY"}.');
      try {
        return { lines: await host.command(command, { userid }) };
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
