// The project that the soak serves: one exit for ordinary work, exits that run away, and one that reads the pool back.
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const userid = "SOAK";
export const workPoint = "PCRE0101";
export const auditPoint = "PCRE0102";

export interface Runaway {
  name: string;
  point: string;
  source: string;
  /** The failure codes that docs/reference/messages.md allows it. */
  codes: string[];
}

const stopped = ["CPU_LIMIT", "WALL_LIMIT"];
const tooLarge = ["MEMORY_LIMIT", "ADDRESS_SPACE_CRASHED", ...stopped];

// Those that cost only an isolate are in the exit that does the work. Those that cost the process have points of their
// own, since the host may hold such an exit off.
export const runaways: Runaway[] = [
  { name: "endless loop", point: workPoint, source: "for (;;);", codes: stopped },
  { name: "regular expression", point: workPoint, source: `/(a+)+$/.test("a".repeat(50) + "!")`, codes: stopped },
  { name: "endless promise jobs", point: workPoint, source: "for (;;) await 0;", codes: stopped },
  { name: "recursion", point: workPoint, source: "const dive = () => dive() + 1; dive()", codes: ["EXIT_THREW"] },
  { name: "unsettled promise", point: workPoint, source: "await new Promise(() => {})", codes: ["NEVER_ENDS"] },
  {
    name: "gradual allocation",
    point: workPoint,
    source: "const all = []; for (;;) all.push(new Uint8Array(1e6).fill(1));",
    codes: tooLarge,
  },
  {
    name: "endless builtin",
    point: "PCRE0103",
    source: "Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1)",
    codes: stopped,
  },
  { name: "one huge array", point: "PCRE0104", source: `globalThis.kept = "x".repeat(2e8).split("")`, codes: tooLarge },
];

const exit = (body: string): string =>
  `import { defineExit } from "hllx/exit";\nexport default defineExit("PCRE", async ({ data, vpool }) => {\n${body}\n});\n`;

// A call's token goes into every part of its answer, and into a global that the next call would see if it survived.
const workExit = (generation: number): string =>
  exit(`const token = data.workChangeRequest;
globalThis.tokens = [...(globalThis.tokens ?? []), token];
console.log(globalThis.tokens.join());
data.packageDesc.append({ text: token });
let value = "";
switch (data.packageTitle) {
  case "read":
    value = await vpool.get("SOAK", "Client" + data.requestorDept);
    break;
  case "write":
    await vpool.define("SOAK", token, 4);
    value = await vpool.update("SOAK", token, (count) => String(Number(count) + 1));
    break;
  case "count":
    value = await vpool.update("SOAK", "Counter", (count) => String(Number(count) + 1));
    break;
  case "prepare":
    await vpool.define("SOAK", "Counter", 10);
    await vpool.define("SOAK", "Client" + data.requestorDept, 20);
    await vpool.put("SOAK", "Client" + data.requestorDept, "of client " + data.requestorDept);
    break;
${runaways.map(({ name, source }) => `  case "${name}": { ${source}\n    break; }`).join("\n")}
}
data.requestorName = value;
return { longMsg: token, shortMsg: "${generation}" };`);

export const projectFiles = {
  "hllx.yaml": `exits:
  ${workPoint}: work.js
  PCRE0103: work.js
  PCRE0104: { module: work.js, limits: { cpuMs: 2000 } }
  ${auditPoint}: { module: audit.js, limits: { cpuMs: 10000, wallMs: 30000 } }
limits: { cpuMs: 250, memoryMb: 32 }
zmf: { site: site.yaml }
security:
  $CHGMAN:
    HLLX.COMMAND: { update: [${userid}] }
`,
  "site.yaml": "PARMS APL LIST:\n  - { applName: SOAK }\n",
  "work.js": workExit(0),
  "audit.js": exit(`for (const line of data.packageDesc) line.text = (await vpool.get("SOAK", line.text)) || "0";`),
};

/** Changes the working exit for the next RELOAD: to a new generation, or to text that does not bundle. */
export function rewriteExit(dir: string, generation: number | "broken"): void {
  writeFileSync(join(dir, "work.new"), generation === "broken" ? "export default (" : workExit(generation));
  renameSync(join(dir, "work.new"), join(dir, "work.js"));
}
