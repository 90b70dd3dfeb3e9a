import { retryAfterSeconds } from "../errors.ts";
import type { Json, RouteContext, Routes } from "../route.ts";
import { asJson, objectOf, text } from "../schemas.ts";

const open = { config: { open: true }, bodyLimit: 1024 };

/** The host's readiness, and what the server adds to it. */
export async function readinessOf(context: RouteContext): Promise<{ ready: boolean; reason?: string }> {
  if (context.draining()) return { ready: false, reason: "The host is stopping." };
  await context.host.refreshReadiness();
  const state = context.host.readiness();
  try {
    if (state.ready) await context.users.check?.();
    return state;
  } catch {
    return { ready: false, reason: "users.db is missing or cannot be read." };
  }
}

export const healthRoutes: Routes = {
  register(app, context) {
    app.get("/health", open, () => ({ status: "ok" }));
    app.get("/ready", open, async (_request, reply) => {
      const state = await readinessOf(context);
      if (!state.ready) reply.code(503).header("retry-after", retryAfterSeconds);
      return state;
    });
  },

  describe() {
    const readiness = asJson(objectOf({ ready: { type: "boolean" }, reason: text }, ["ready"]));
    const get = (operationId: string, summary: string, responses: Json): Record<string, Json> => ({
      get: { operationId, summary, security: [], responses },
    });
    return {
      paths: {
        "/health": get("health", "Whether the process answers", {
          200: { description: "It does.", content: asJson(objectOf({ status: text }, ["status"])) },
        }),
        "/ready": get("ready", "Whether a load balancer should send calls here", {
          200: { description: "It should.", content: readiness },
          503: { description: "It should not, for this reason.", content: readiness },
        }),
      },
    };
  },
};
