import { expect, test } from "vitest";
import { areaNames, builtInLayouts } from "../../src/areas/layouts.ts";
import { relayFor } from "../../src/cli/commands/relay/run.ts";
import { folder, hllx } from "../support/project.ts";

const usual = { url: "http://hllx.example.com", user: "RELAY", secretDataset: "HLLX.SECRET", timeout: "30" };

test("the exec fits 72 columns, and only its two braces differ between code pages", () => {
  const url = `https://${"host.".repeat(40)}com/${"path/".repeat(40)}`;
  const secretDataset = `${"ABCDEFGH.".repeat(4)}ABCDEFGH(ABCDEFGH)`;
  for (const area of areaNames) {
    const layout = builtInLayouts[area];
    const layouts = { [area]: { ...layout, fields: { ...layout.fields, ["n".repeat(64)]: { length: 1 } } } };
    const exec = relayFor(`${area}00XM`, { ...usual, url, secretDataset }, layouts);
    expect(exec.split("\n").filter((line) => line.length > 72)).toEqual([]);
    expect(exec.replace(/[\w\n +<=>%&*"'(),./:;?-]/g, "")).toBe("{}");
  }
});

test.each([
  [{ url: "hllx.example.com:8080" }, "--url should be like"],
  [{ url: "http://me:word@example.com" }, "cannot hold a login"],
  [{ url: "http://example.com/?a=1" }, "cannot have a query"],
  [{ url: "http://example.com/it's" }, "The path of --url"],
  [{ url: "http://it's.example.com" }, "needs a host name"],
  [{ user: "A'B" }, "is not a user id"],
  [{ secretDataset: "A.B') DELETE" }, "--secret-dataset: "],
  [{ secretDataset: "hllx_abc" }, "not the secret itself"],
  [{ timeout: "0" }, "from 1 to 300"],
  [{ timeout: "301" }, "from 1 to 300"],
])("%j is refused", (options, message) => {
  expect(() => relayFor("PCRE0101", { ...usual, ...options }, builtInLayouts)).toThrow(message);
});

test("hllx relay lists the project's own fields, and refuses by default when hllx is unreachable", async () => {
  const cwd = folder({ "hllx.yaml": "layouts: { PCRE: { fields: { costCenter: 6 } } }" });
  const args = ["relay", "pcre0101", "--url", usual.url, "--user", "relay", "--secret-dataset", "hllx.secret"];
  const { status, stdout, stderr } = await hllx(args, { cwd });
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/^\/\* REXX.*PCRE0101[^]*_proceedIfUnreachable = 'NO'[^]*costCenter/);
});
