import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { testHost } from "hllx/testing";
import { afterAll, expect, test } from "vitest";
import { writeFiles } from "../../support/project.ts";

const dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
afterAll(() => rmSync(dir, { recursive: true, force: true }));
writeFiles(dir, {
  "hllx.yaml": `exits:
  PCRE0101: { module: send.rexx, allow: { http: ["http://events.example.com"] } }
`,
  "send.rexx": `trace off; in.0 = packageDesc.0
    do i = 1 to in.0; in.i = packageDesc.i; end
    address LINKMVS 'CMNURIRX in out'
    say rc; do i = 1 to out.0; say out.i; end`,
});

const server = "Server=events.example.com";

async function send(lines, reply = { status: 200 }) {
  const host = testHost({ dir });
  host.stub("http.request").returns(reply);
  const { output, warnings, requests } = await host.call("PCRE0101", { packageDesc: lines });
  const [, url, options] = requests[0]?.args ?? [];
  return { output, warnings, url, options };
}

test.each([
  [[server, "Parm=EVENT=12", "PARM = EVENT=40", "Parm=", "parm=WAIT"], "/zmfevent/event/hllx?EVENT=12&EVENT=40&WAIT"],
  [[server, "URN=/a?b=1", "Parm=APPL=A#$ &x=ä%"], "/a?b=1&APPL=A%23%24%20%26x%3D%C3%A4%25"],
  [[server, "URN=/a/b*", "c"], "/a/bc"],
  [["Server=events.*", "  example*", ".com", "URN=/*", "Port=1", "Parm=A*", "=b *", "c"], "/Port=1?A=b%20c"],
  [["* a comment *", server, "Context=a*", "Parm=COMPONENT=AB*"], "/a*/event/hllx?COMPONENT=AB*"],
])("the settings %j ask for %s", async (lines, path) => {
  expect(await send(lines)).toMatchObject({ url: `http://events.example.com${path}`, warnings: [] });
});

test.each([
  ["8", { timeoutMs: 8000 }, 0],
  ["0300", { timeoutMs: 300_000 }, 0],
  ["9999", { timeoutMs: 3_600_000 }, 0],
  ["0", {}, 1],
  ["5s", {}, 1],
])("HTTPTIMEOUT=%s gives the request %j", async (seconds, expected, warningCount) => {
  const { options, warnings } = await send([server, `HTTPTIMEOUT=${seconds}`]);
  expect([options, warnings.length]).toEqual([expected, warningCount]);
});

test("the body is wrapped at 100 characters, but only after a bad status", async () => {
  const [a, b] = ["a".repeat(99), "ä".repeat(100)];
  const text = `${a} ${b}c\r\n\n${b}\n`;
  const bad = await send([server], { status: 409, text });
  expect(bad.output).toEqual(["8", "HTTP status 409", `${a} `, b, "c", "", b]);
  const good = await send([server], { status: 200, text });
  expect(good.output).toEqual(["0", "HTTP status 200", `${a} ${b}c`, "", b]);
});
