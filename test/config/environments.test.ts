import { afterEach, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { loadConfig } from "../../src/config/load.ts";
import { folder } from "../support/project.ts";

const load = (text, environment?, files = {}) => loadConfig(folder({ "hllx.yaml": text, ...files }), { environment });
afterEach(() => vi.unstubAllEnvs());

test("settings have the types of YAML 1.2", () => {
  const text = `settings:
  a: [20, -1.5, 1e3, 0, 0.5, .5, +3, true, False, NO, yes, on, "20", 'true', ~, NULL, 2026-01-02, 1_000, !!str 5]
  Nested: &n { 1: 2, empty: }
  again: { <<: *n, block: 3 }`;
  expect(load(text).settings).toEqual(parse(text, { merge: true }).settings);
  expect(load('{ "settings": { "n": 1, "s": "1" } }').settings).toEqual({ n: 1, s: "1" });
});

test("what a number would damage stays text", () => {
  const kept = ["007", "-01", "00.5", "0x1F", "12345678901234567890", ".inf", "1e999"];
  expect(load(`settings: { kept: [${kept.join(", ")}] }`).settings).toEqual({ kept });
});

const layered = `settings: { max: 20, jira: { project: OPS, tags: [a, b] } }
sql: { DB: { sqlite: test.db } }
exits:
  PCRE0101: a.ts
  PCRE0102: { module: b.ts, settings: { jira: { project: PAY } }, limits: { cpuMs: 5 } }
  PCRE0103: [c.ts, { module: d.ts, settings: { max: 1 } }]
environments:
  test:
  prod:
    settings: { max: 50, Max: 1, jira: { tags: [c] } }
    sql: { DB: { postgres: DB_URL } }
    exits: { pcre0101: { observe: true }, PCRE0102: b2.ts, PCRE0103: [] }
`;

test("an exit's settings lie over the project's", () => {
  const jira = { project: "OPS", tags: ["a", "b"] };
  expect(load(layered, "test").definitions.map(({ settings }) => settings)).toEqual([
    { max: 20, jira },
    { max: 20, jira: { ...jira, project: "PAY" } },
    { max: 20, jira },
    { max: 1, jira },
  ]);
});

test("an environment merges maps, and replaces lists and data sources", () => {
  vi.stubEnv("HLLX_ENV", "prod");
  const { definitions, sql, environment } = load(layered);
  expect(environment).toBe("prod");
  expect(sql.DB.sqlite).toBeUndefined();
  expect(definitions).toMatchObject([
    { observe: true, main: { where: "hllx.yaml:4" } },
    {
      main: { path: expect.stringMatching(/b2\.ts$/), where: "hllx.yaml:12" },
      limits: { cpuMs: 5 },
      settings: { max: 50, Max: 1, jira: { project: "PAY", tags: ["c"] } },
    },
  ]);
  expect(load(layered, "test").settings.max).toBe(20);
});

test.each([
  [layered, "prd", 'hllx.yaml has no environment "prd". Did you mean prod?'],
  ["", "prod", 'no environment "prod". Describe it under "environments:".'],
  ["limits: { cpuMs: 5 }\nenvironments:\n  p:\n    limits:\n      wallMs: x", "p", "hllx.yaml:5: wallMs should be"],
  ["limits: { cpuMs: x }\nenvironments:\n  p:\n    limits:\n      wallMs: 5", "p", "hllx.yaml:1: cpuMs should be"],
  ["environments:\n  p:\n    setings: {}", "", "hllx.yaml:3: setings is not a name"],
  ["environments:\n  p:\n    version: 2", "p", "hllx.yaml:3: version cannot be set in an environment"],
  ["environments:\n  p: yes", "p", "hllx.yaml:2: p should be a map"],
  [
    "exits:\n  PCRE0101: [a.ts]\nenvironments:\n  p:\n    exits:\n      PCRE0101: { observe: y }",
    "p",
    ":6: PCRE0101 needs",
  ],
  ["exits:\n  PCRE0101:\n    - a.ts\n    - module: b.ts\n      observe: maybe", "", "hllx.yaml:5: observe should be"],
  [`exits:\n  PCRE0101: [${"a.ts,".repeat(33)}]`, "", "hllx.yaml:2: a point can have at most 32 exits"],
  ["settings:\n  a: 1\n  url: ${HLLX_UNSET}", "", "hllx.yaml:3: the variable HLLX_UNSET is not set"],
  ["settings:\n  url: ${oops", "", "hllx.yaml:2: a variable is written ${NAME}"],
  [
    "http:\n  https://a.example: {}\n  ${HLLX_UNSET:-https://b.example}:\n    timeoutMs: x",
    "",
    "hllx.yaml:4: timeoutMs",
  ],
  ["settings: &s { me: *s }", "", "hllx.yaml:1: these settings are over the limit"],
  ["settings: [1]", "", "hllx.yaml:1: settings should be a map"],
])("a mistake is named by its line: %#", (text, environment, message) => {
  expect(() => load(text, environment)).toThrow(message);
});

test("variables come from the process, then from .env, and stay within the project", () => {
  vi.stubEnv("HLLX_T_BOTH", "real");
  const text = `settings: { a: "\${HLLX_T_BOTH}/\${HLLX_T_N}", n: "\${HLLX_T_N}", d: "\${HLLX_T_NONE:-x}", e: "$\${A}" }
exits: { PCRE0101: [a.ts, { module: b.ts, allow: { http: ["\${HLLX_T_URL}"] } }] }
http: { "\${HLLX_T_URL}": { secretHeaders: { Authorization: "Bearer \${HLLX_T_N}" } } }
sql: { DB: { postgres: HLLX_T_N } }
environments: { prod: { settings: { p: "\${HLLX_T_NONE}" }, http: { "\${HLLX_T_NONE}": {} } } }`;
  const env = '\ufeffHLLX_T_URL="https://jira.example/"\r\n# note\r\nexport HLLX_T_N = 5\r\nHLLX_T_BOTH=file\r\n';
  const config = load(text, "", { ".env": env });
  expect(config.settings).toEqual({ a: "real/5", n: "5", d: "x", e: "${A}" });
  expect([...config.definitions[1].allow.http]).toEqual(["https://jira.example"]);
  expect(config.http.get("https://jira.example").secretHeaders).toEqual({ Authorization: "Bearer ${HLLX_T_N}" });
  expect(config.sql.DB.postgres.env.read()).toBe("5");
  expect(process.env.HLLX_T_N).toBeUndefined();
  expect(() => load(text)).toThrow("HLLX_T_N is not set");
});

test("a folder named .env is not read", () => {
  expect(load("", "", { ".env/pyvenv.cfg": "" }).warnings).toEqual([]);
});
