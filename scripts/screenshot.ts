// `npm run screenshot`: remakes docs/guide/viewer.png from real calls. It needs Chromium.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { scratch } from "../bench/measure.ts";
import { launchChromium } from "../test/support/chromium.ts";
import { projectFiles, traceCalls } from "../test/support/traced-project.ts";

const root = join(import.meta.dirname, "..");
const dir = scratch(projectFiles);
const accepted = [["PCRE0101"], ["PCRE00XM"]];
const refused = ["PCRE0101", { workChangeRequest: "" }];
const failed = ["PCRE00XM", { applName: "ACTQ" }];
await traceCalls(dir, [refused, ...accepted, ...accepted, ["PCRE0101"], failed, refused, ...accepted]);

const out = join(dir, "page.html");
execFileSync(process.execPath, [join(root, "bin/hllx.js"), "trace", "view", "TRC00001", "--out", out], { cwd: dir });

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 830 } });
  await page.goto(`${pathToFileURL(out).href}#TRC00001:5`);
  await page.waitForSelector("article");
  await page.screenshot({ path: join(root, "docs/guide/viewer.png") });
} finally {
  await browser.close();
}
