// The exits that every runtime runs, what each is given, and what it must answer.
import assert from "node:assert/strict";

export const exitSource = (area: string, body: string, topLevel = ""): string =>
  `import { defineExit } from "hllx/exit";
${topLevel}
export default defineExit("${area}", async ({ data, zmf, vpool }) => {\n${body}\n});\n`;

export interface Workload {
  label: string;
  point: string;
  source: string;
  data: Record<string, unknown>;
  /** Members of the result, and of its data. */
  expected: { outcome: string; shortMsg: string; data: Record<string, unknown> };
}

const fields = { applName: "ACTP", packageTitle: "Year-end rates", requestorName: "Payables", workChangeRequest: "" };
const lines = (count: number, text: string) => Array.from({ length: count }, (_, i) => ({ text: `${text} ${i}` }));

export const chainOf = (blocks: number): Workload => ({
  label: `A chain of ${blocks.toLocaleString("en")} blocks, each changed`,
  point: "PCRE0102",
  source: exitSource("PCRE", "for (const block of data.packageDesc) block.text = block.text.toUpperCase();"),
  data: { ...fields, packageDesc: lines(blocks, "Line of the description") },
  expected: { outcome: "proceed", shortMsg: "", data: { packageDesc: lines(blocks, "LINE OF THE DESCRIPTION") } },
});

export const workloads = {
  field: {
    label: "A field check",
    point: "PCRE0101",
    source: exitSource(
      "PCRE",
      `if (data.workChangeRequest === "") return { proceed: false, shortMsg: "Work request needed" };`,
    ),
    data: fields,
    expected: { outcome: "refused", shortMsg: "Work request needed", data: fields },
  },
  chain: chainOf(50),
  services: {
    label: "Three service calls",
    point: "PCRE0103",
    source: exitSource(
      "PCRE",
      `const [application] = await zmf.list("PARMS APL LIST", { applName: data.applName });
data.packageTitle = application.applDesc;
data.requestorName = await vpool.get("BENCH", "Owner");
data.workChangeRequest = await vpool.get("BENCH", "Request");`,
    ),
    data: fields,
    expected: {
      outcome: "proceed",
      shortMsg: "",
      data: { packageTitle: "Accounts Payable", requestorName: "Treasury", workChangeRequest: "WR1001" },
    },
  },
  zod: {
    label: "A field check with zod",
    point: "PCRE0106",
    source: exitSource(
      "PCRE",
      `const { applName, packageTitle, workChangeRequest } = data;
const { success } = Package.safeParse({ applName, packageTitle, workChangeRequest });
if (!success) return { proceed: false, shortMsg: "Work request needed" };`,
      `import * as z from "zod";
const Package = z.object({ applName: z.string().max(4), packageTitle: z.string(), workChangeRequest: z.string().min(1) });`,
    ),
    data: fields,
    expected: { outcome: "refused", shortMsg: "Work request needed", data: fields },
  },
} satisfies Record<string, Workload>;

/** It shares one context between calls, so it shows what a call costs without a clean enclave. */
export const subroutine: Workload = {
  label: "A field check in a SYSL exit",
  point: "SYSL00XM",
  source: exitSource("SYSL", `if (data.language === "") return { proceed: false, shortMsg: "Language needed" };`),
  data: { applName: "ACTP", packageId: "ACTP000123", component: "ACPSRC1A", language: "" },
  expected: { outcome: "refused", shortMsg: "Language needed", data: { language: "" } },
};

export type WorkloadName = keyof typeof workloads;
/** All of them, or the one that `--exit` names. */
export const workloadNames = (Object.keys(workloads) as WorkloadName[]).filter(
  (name) => name === (process.env.HLLX_BENCH_EXIT ?? name),
);

/** The peers' services: a table in memory, from the JSON of a request to the JSON of its reply. */
export const replies: Record<string, string> = {
  '["PARMS APL LIST",{"applName":"ACTP"}]': '[{"applName":"ACTP","applDesc":"Accounts Payable"}]',
  '["BENCH","Owner"]': '"Treasury"',
  '["BENCH","Request"]': '"WR1001"',
};

/** hllx's services are the real ones. A call at this point fills the pool. */
export const preparePoint = "PCRE0104";

/** A project with these exits, and any others, by their points. */
export function projectFiles(others: Record<string, string> = {}): Record<string, string> {
  const prepare = `for (const [name, value] of [["Owner", "Treasury"], ["Request", "WR1001"]]) {
  await vpool.define("BENCH", name, 12);
  await vpool.put("BENCH", name, value);
}`;
  const sources = Object.entries({
    ...Object.fromEntries(Object.values(workloads).map(({ point, source }) => [point, source])),
    [preparePoint]: exitSource("PCRE", prepare),
    ...others,
  });
  return {
    "hllx.yaml": `exits:\n${sources.map(([point]) => `  ${point}: ${point}.js\n`).join("")}zmf: { site: site.yaml }\n`,
    "site.yaml": "PARMS APL LIST:\n  - { applName: ACTP, applDesc: Accounts Payable }\n",
    ...Object.fromEntries(sources.map(([point, source]) => [`${point}.js`, source])),
  };
}

export type Result = Workload["expected"] & { failure?: { message: string } };

export function checkResult({ outcome, shortMsg, data, failure }: Result, { expected }: Workload): void {
  assert.equal(failure?.message, undefined);
  const named = Object.fromEntries(Object.keys(expected.data).map((name) => [name, data[name]]));
  assert.deepEqual({ outcome, shortMsg, data: named }, expected);
}
