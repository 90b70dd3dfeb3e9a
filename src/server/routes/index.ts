import { relayRoutes } from "../relay/index.ts";
import { restRoutes } from "../rest/index.ts";
import { logonRoutes } from "../rest/logon.ts";
import { commandRoutes } from "./commands.ts";
import { eventRoutes } from "./events.ts";
import { exitRoutes } from "./exits.ts";
import { healthRoutes } from "./health.ts";
import { metricRoutes } from "./metrics.ts";
import { xmlRoutes } from "./xml.ts";
import type { Routes } from "../route.ts";

/** Every group of routes but the OpenAPI document, which describes these. */
export const allRoutes: readonly Routes[] = [
  exitRoutes,
  eventRoutes,
  relayRoutes,
  xmlRoutes,
  restRoutes,
  logonRoutes,
  commandRoutes,
  healthRoutes,
  metricRoutes,
];
