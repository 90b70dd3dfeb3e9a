import { Registry, type Metric } from "@prometheus-io/client";
import { failureCodes } from "../../areas/result.ts";
import { timeBoundsMs, type ExitStatistics } from "../../host/dispatch/statistics.ts";
import type { RouteContext, Routes } from "../route.ts";
import { text } from "../schemas.ts";
import { readinessOf } from "./health.ts";

interface Sample {
  value: number;
  labels: Record<string, string | number>;
  /** Set for a histogram's series, whose names have a suffix. */
  metricName?: string;
}

const duration = "hllx_exit_duration_seconds";

// Each series starts at 0, because Prometheus sees no increase in one that first appears at 1.
const noFailures = Object.fromEntries(failureCodes.map((code) => [code, 0]));
const noResponses = [200, 400, 401, 403, 404, 405, 406, 409, 413, 415, 500, 503, 508].map(
  (status) => [status, 0] as const,
);

function durations({ point: exit, withinMs, calls, totalMs }: ExitStatistics): Sample[] {
  const bucket = (le: number | string, value = 0): Sample => ({
    metricName: `${duration}_bucket`,
    labels: { exit, le },
    value,
  });
  return [
    ...timeBoundsMs.map((boundMs, index) => bucket(boundMs / 1000, withinMs[index])),
    bucket("+Inf", calls),
    { metricName: `${duration}_sum`, labels: { exit }, value: totalMs / 1000 },
    { metricName: `${duration}_count`, labels: { exit }, value: calls },
  ];
}

async function metricsOf(context: RouteContext): Promise<string> {
  const { host, responseCounts } = context;
  const { ready } = await readinessOf(context);
  const exits = host.statistics().map((exit) => ({ ...exit, failures: { ...noFailures, ...exit.failures } }));
  const by = (label: string, key: "outcomes" | "failures"): Sample[] =>
    exits.flatMap((exit) =>
      Object.entries(exit[key]).map(([name, value]) => ({ labels: { exit: exit.point, [label]: name }, value })),
    );
  const single = (value: number): Sample[] => [{ labels: {}, value }];
  const pending = exits.map((exit) => ({ labels: { exit: exit.point }, value: exit.underWay }));
  const statuses = [...new Map([...noResponses, ...responseCounts])].map(([status, value]) => ({
    labels: { status },
    value,
  }));
  const metrics: [name: string, type: string, help: string, values: Sample[]][] = [
    ["hllx_exit_calls_total", "counter", "Calls that have ended.", by("outcome", "outcomes")],
    ["hllx_exit_failures_total", "counter", "Failed calls.", by("code", "failures")],
    ["hllx_exit_calls_under_way", "gauge", "Calls that are running or waiting.", pending],
    [duration, "histogram", "Time from a call's arrival to its result.", exits.flatMap(durations)],
    ["hllx_http_responses_total", "counter", "HTTP responses sent.", statuses],
    ["hllx_ready", "gauge", "1 while the host is ready.", single(Number(ready))],
    ["process_resident_memory_bytes", "gauge", "Memory of the host's process.", single(process.memoryUsage.rss())],
    ["process_start_time_seconds", "gauge", "Start time in Unix seconds.", single(performance.timeOrigin / 1000)],
  ];
  // The host does the counting, and the client's Histogram cannot be set from totals. A registry needs only `get`.
  const registry = new Registry();
  for (const [name, type, help, values] of metrics) {
    registry.registerMetric({ name, get: () => ({ name, type, help, values }) } as unknown as Metric);
  }
  return registry.metrics();
}

export const metricRoutes: Routes = {
  register(app, context) {
    app.get("/metrics", { config: { urgent: true } }, async (_request, reply) =>
      reply.type("text/plain; version=0.0.4; charset=utf-8").send(await metricsOf(context)),
    );
  },

  describe: () => ({
    paths: {
      "/metrics": {
        get: {
          operationId: "metrics",
          summary: "Prometheus metrics, by exit and outcome",
          responses: { 200: { description: "Text format 0.0.4.", content: { "text/plain": { schema: text } } } },
        },
      },
    },
  }),
};
