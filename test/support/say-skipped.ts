import { hasRegina } from "../languages/rexx/regina/regina.ts";
import { hasChromium } from "./chromium.ts";
import { cobolProblem } from "./cobol.ts";

/** Vitest's global setup: it counts skipped tests, but does not say why they were. */
export function teardown() {
  if (!process.env.HLLX_TEST_POSTGRES) {
    console.log("Skipped: the tests that need a PostgreSQL server. `.ci/postgres npm test` runs them too.");
  }
  if (!hasChromium) {
    console.log("Skipped: the tests that need Chromium. `.ci/packages` installs it, or set HLLX_TEST_CHROMIUM.");
  }
  if (cobolProblem) {
    console.log(
      `Skipped: the tests that need GnuCOBOL and bubblewrap. \`.ci/packages\` installs them. ${cobolProblem}`,
    );
  }
  if (process.platform !== "linux") console.log("Skipped: the tests that need Linux, such as those that read /proc.");
  if (!hasRegina) console.log("Skipped: the test that needs Regina 3.6. `.ci/packages` installs it.");
}
