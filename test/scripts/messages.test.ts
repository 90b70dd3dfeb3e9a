import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { failureCodes } from "../../src/areas/result.ts";
import { root } from "../support/project.ts";

const read = (file: string) => readFileSync(join(root, file), "utf8");
const found = (text: string, pattern: RegExp) => [...new Set(text.match(pattern))].sort();

const source = globSync("src/**/*.ts", { cwd: root }).map(read).join("\n");
const index = read("docs/reference/messages.md");

test("the index has exactly the message ids of the source", () => {
  const id = /\b(?:HLX|CMN|CMR|IKJ)[A-Z\d]\d{3,4}[IWEA]\b/g;
  expect(found(source, id)).toContain("HLXE001E");
  expect(found(index, id)).toEqual(found(source, id));
});

test("the index has exactly the ids that are built from the subsystem id", () => {
  expect(found(index, /(?<=CMN_)\d{3}I/g)).toEqual(found(source, /(?<=")4\d\dI\b/g));
});

test("the index has exactly the failure codes", () => {
  expect(found(index, /(?<=^\| `)[A-Z_]+(?=`)/gm)).toEqual(failureCodes.toSorted());
});
