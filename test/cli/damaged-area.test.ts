import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readCallData } from "../../src/cli/call-data.ts";
import { ebcdic } from "../../src/common/code-pages.ts";
import { loadConfig } from "../../src/config/load.ts";
import { exit, hllx, hostOn, writeFiles } from "../support/project.ts";

test("a raw area is a call's data, and a damaged one is traced in the site's code page and then refused", async () => {
  const { host, dir } = await hostOn({
    "hllx.yaml": "codePage: 273\nexits:\n  PCRE0101: exit.ts",
    "exit.ts": exit('data.packageTitle = "5 €";'),
  });
  const text = `${"00000394PCREF00100000001ÄCTP".padEnd(394)}${"00000084VB01one".padEnd(84)}`;
  const bytes = (area) => ebcdic("273").encode(area);
  writeFiles(dir, { good: bytes(text), bad: bytes(text.replace("394", "3?4")) });
  const input = readCallData(loadConfig(dir).layouts.PCRE, "273", join(dir, "good"));
  expect(input).toMatchObject({ applName: "ÄCTP", packageDesc: [{ text: "one" }] });

  await host.command("HT,Y");
  const result = await host.call("PCRE0101", input, { userid: "WSER58" });
  expect(result.data.packageTitle).toBe("5 €");
  expect(result.warnings).toEqual([expect.stringContaining('Code page 273 lacks "€" (U+20AC) in packageTitle.')]);

  const { status, stderr } = await hllx(["call", "PCRE0101", "bad", "--user", "WSER58"], { cwd: dir });
  expect(status).toBe(12);
  expect(stderr).toMatch(/^bad: offset X'0000': the length .* is not numeric.*\n.*Its dump is in TRC00001:2/);
  const stream = readFileSync(join(dir, "trace/TRC00001"), "utf8");
  expect(stream).toMatch(/Dump as passed in\n.*\n.* 4AC3E3D7 [^]*Dump as passed back\n[^]*F540 3F40/);
  expect(stream).toMatch(/TRC00001:2 .*\nDump as passed in\n {2}PCRE fixed area, 256 bytes .*\n.*\*000003\?4PCRE/);
});
