// Prometheus's text format. Labels are only points, outcomes, codes and numbers, so none needs escaping.
import { timeBoundsMs, type ExitStatistics } from "../../host/dispatch/statistics.ts";
import type { RouteContext, Routes } from "../route.ts";
import { text } from "../schemas.ts";

/** What follows the metric's name on a line, and the value. */
type Sample = [string, number];

function family(name: string, type: string, help: string, samples: Sample[]): string {
  const lines = samples.map(([rest, value]) => `${name}${rest} ${value}\n`);
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join("")}`;
}

function durations({ point, withinMs, calls, totalMs }: ExitStatistics): Sample[] {
  const bucket = (bound: number | string, count = 0): Sample => [`_bucket{exit="${point}",le="${bound}"}`, count];
  return [
    ...timeBoundsMs.map((boundMs, index) => bucket(boundMs / 1000, withinMs[index])),
    bucket("+Inf", calls),
    [`_sum{exit="${point}"}`, totalMs / 1000],
    [`_count{exit="${point}"}`, calls],
  ];
}

function metricsOf(context: RouteContext): string {
  const { host, answered } = context;
  const exits = host.statistics();
  const by = (label: string, key: "outcomes" | "failures"): Sample[] =>
    exits.flatMap((exit) =>
      Object.entries(exit[key]).map(([value, count]): Sample => [`{exit="${exit.point}",${label}="${value}"}`, count]),
    );
  const underWay = exits.map(({ point, underWay }): Sample => [`{exit="${point}"}`, underWay]);
  const statuses = [...answered].map(([status, count]): Sample => [`{status="${status}"}`, count]);
  return [
    family("hllx_exit_calls_total", "counter", "Calls that have ended.", by("outcome", "outcomes")),
    family("hllx_exit_failures_total", "counter", "Failed calls.", by("code", "failures")),
    family("hllx_exit_calls_under_way", "gauge", "Calls that run or wait now.", underWay),
    family("hllx_exit_duration_seconds", "histogram", "From a call's arrival to its result.", exits.flatMap(durations)),
    family("hllx_http_responses_total", "counter", "Answers to HTTP requests.", statuses),
    family("hllx_ready", "gauge", "1 while the host is ready.", [["", Number(host.readiness().ready)]]),
    family("process_resident_memory_bytes", "gauge", "Of the host's own process.", [["", process.memoryUsage.rss()]]),
    family("process_start_time_seconds", "gauge", "Since 1970.", [["", performance.timeOrigin / 1000]]),
  ].join("");
}

export const metricRoutes: Routes = {
  register(app, context) {
    app.get("/metrics", { config: { urgent: true } }, (_request, reply) =>
      reply.type("text/plain; version=0.0.4; charset=utf-8").send(metricsOf(context)),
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
