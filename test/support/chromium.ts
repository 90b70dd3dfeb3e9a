// Debian's Chromium, which .ci/packages installs. Guard a test that needs it with `test.runIf(hasChromium)`.
import { existsSync } from "node:fs";

const executablePath = process.env.HLLX_TEST_CHROMIUM ?? "/usr/bin/chromium";
export const hasChromium = existsSync(executablePath);

export async function launchChromium() {
  const { chromium } = await import("playwright-core");
  // Without these, Chromium emulates a graphics card on the processor.
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-software-rasterizer"] });
}
