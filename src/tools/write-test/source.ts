// The text of a test. All that comes from a record goes through `literal`, so no data can become code.
import { sameValue } from "../../areas/diff.ts";
import { readPoint, unlistedWarning } from "../../areas/points.ts";
import { isMapping } from "../../common/schema.ts";
import { hasPlaceholder, unmaskedParts } from "../../trace/mask/placeholder.ts";
import { withoutPlace } from "../replay/compare.ts";
import { exchangesOf, type Exchange } from "../replay/exchanges.ts";
import type { CallRecord } from "../../trace/record.ts";
import { Code, indented, literal, spread, statement } from "./literal.ts";

export interface TestPlan {
  title: string;
  /** The call to make, with the replies to give and the result to expect. */
  record: CallRecord;
  /** Whether the result depends on the order of the replies. */
  ordered: boolean;
  /** Given when the project would not choose this module by itself. */
  module?: string;
  /** The project, when the test is not inside it. */
  dir?: string;
  wallMs: number;
  /** Fields of the input whose real values the trace does not have. */
  maskedFields?: readonly string[];
}

const turnsSource = `// The result depends on the order in which the replies come.
const waiting = new Map<number, () => void>();
let turn = 1;
async function inTurn<Value>(own: number, value: Value): Promise<Value> {
  if (own !== turn) await new Promise<void>((go) => waiting.set(own, go));
  setTimeout(() => waiting.get(++turn)?.());
  return value;
}`;

/** A masked value stands for any text, since the exit may make the real one again. */
function expected(value: unknown): unknown {
  if (typeof value === "string" && hasPlaceholder(value))
    return new Code(`expect.stringMatching(${patternFor(value)})`);
  if (Array.isArray(value)) return value.map(expected);
  if (value instanceof Code || !isMapping(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, expected(item)]));
}

function patternFor(text: string, [start, end] = ["^", "$"]): string {
  const parts = unmaskedParts(text).map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return literal(start + parts.join("[^]+") + end);
}

/** Text that a message must contain, for `toFail` and `expect.stringMatching`. */
function messagePart(message: string): string {
  const text = withoutPlace(message);
  return hasPlaceholder(text) ? `new RegExp(${patternFor(text, ["", ""])})` : literal(text);
}

function hostSource({ record, dir }: TestPlan): string {
  const { userid, origin, clock, startedAt, timeZone, seed, environment, settings = {} } = record;
  const times = clock.map(([timeMs, reads]) => [new Date(timeMs).toISOString(), reads] as const);
  const now = times.length > 1 ? times : (times[0]?.[0] ?? startedAt);
  const project = {
    ...(dir && { dir }),
    ...(environment && { environment }),
    ...(Object.keys(settings).length > 0 && { settings }),
  };
  return statement("const host = testHost(", { ...project, userid, origin, now, timeZone, seed }, ");");
}

/** A stub matches only the first short text arguments. The requests are checked in full at the end of the test. */
function stubSource({ operation, args, reply }: Exchange, turn: number | undefined): string {
  const firstLong = [...args.slice(0, 2), undefined].findIndex((arg) => typeof arg !== "string" || arg.length > 60);
  const stub = `host.stubOnce(${[operation, ...args.slice(0, firstLong)].map((arg) => literal(expected(arg))).join(", ")})`;
  if (!reply) return `${stub}.hangs();`;
  if (reply.error) return `${stub}.fails(${literal(reply.error.message)}, ${literal(reply.error.rc)});`;
  if (turn === undefined) return statement(`${stub}.returns(`, reply.value, ");");
  return statement(`${stub}.answers(() => inTurn(${turn}, `, reply.value, "));");
}

function stubsSource(exchanges: Exchange[], ordered: boolean): string {
  const answered = exchanges.filter(({ reply }) => reply && !reply.error).sort((a, b) => a.turn - b.turn);
  const turns = new Map(ordered ? answered.map((exchange, index) => [exchange, index + 1]) : []);
  return exchanges.map((exchange) => stubSource(exchange, turns.get(exchange))).join("\n");
}

function verdictSource({ point, result, serviceWarnings = [] }: CallRecord): string {
  const { outcome, shortMsg, longMsg, cursorField, dataLocked, failure } = result;
  // The places in a printed stack move whenever the exit is edited.
  const output = result.output.map((line) =>
    /^ {4}at .*:\d+:\d+\)?$/.test(line) ? new Code("expect.stringMatching(/^ +at /)") : line,
  );
  if (failure) {
    const fails = `expect(result).toFail(${literal(failure.code)}, ${messagePart(failure.message)});`;
    // How much an exit prints before it is stopped depends on the machine.
    if (failure.code.endsWith("_LIMIT")) return fails;
    return `${fails}\n${statement("expect(result.output).toEqual(", expected(output), ");")}`;
  }
  const own = result.warnings.filter((warning) => !serviceWarnings.includes(warning));
  const known = readPoint(point);
  const warnings = [...(known.listed ? [] : [unlistedWarning(known)]), ...own].map(
    (warning) =>
      new Code(`expect.${hasPlaceholder(warning) ? "stringMatching" : "stringContaining"}(${messagePart(warning)})`),
  );
  const verdict = expected({ shortMsg, longMsg, cursorField, dataLocked, output, warnings });
  return statement(`expect(result).${outcome === "refused" ? "toRefuse" : "toProceed"}(`, verdict, ");");
}

function dataSource({ input, result }: CallRecord): string {
  const changes = Object.entries(result.data).filter(
    ([name, value]) => !sameValue(value, input[name] ?? value.slice(0, 0)),
  );
  if (changes.length === 0) return "expect(result.dataChanged).toBe(false);";
  const changed = Object.fromEntries(
    changes.map(([name, value]) => [name, value.length > 0 ? expected(value) : undefined]),
  );
  return [
    "const filled = Object.fromEntries(Object.entries(result.data).filter(([, value]) => value.length > 0));",
    statement("expect(filled).toEqual(", { [spread]: new Code("input"), ...changed }, ");"),
  ].join("\n");
}

function requestsSource(exchanges: Exchange[]): string {
  if (exchanges.length === 0) return "expect(result.requests).toEqual([]);";
  const requests = exchanges.map(({ operation, args }) => [operation, ...args.map(expected)]);
  return statement(
    "expect(result.requests.map(({ operation, args }) => [operation, ...args])).toEqual(",
    requests,
    ");",
  );
}

function testSource(plan: TestPlan): string {
  const { title, record, ordered, module, wallMs, maskedFields } = plan;
  const exchanges = exchangesOf(record.events);
  const input = Object.fromEntries(Object.entries(record.input).filter(([, value]) => value.length > 0));
  const options = { defaults: false, ...(module && { module }) };
  const paragraphs = [
    ordered ? turnsSource : "",
    `${hostSource(plan)}\n${stubsSource(exchanges, ordered)}`.trimEnd(),
    [
      ...(maskedFields
        ? [`// Masked in the trace, so not the real values: ${maskedFields.map((name) => literal(name)).join(", ")}.`]
        : []),
      statement("const input = ", input, " as const;"),
      statement(`const result = await host.call(${literal(record.point)}, input, `, options, ");"),
    ].join("\n"),
    [verdictSource(record), dataSource(record), requestsSource(exchanges)].join("\n"),
  ];
  // vitest allows five seconds unless it is told otherwise.
  const timeout = record.result.failure?.code.match(/_LIMIT|_CRASHED/) ? ` { timeout: ${wallMs + 5000} },` : "";
  return `test(${literal(title)},${timeout} async () => {
${indented(paragraphs.filter(Boolean).join("\n\n"))}
});
`;
}

export function fileSource(plans: readonly TestPlan[]): string {
  const imports = 'import { testHost } from "hllx/testing";\nimport { expect, test } from "vitest";\n';
  return [imports, ...plans.map(testSource)].join("\n");
}
