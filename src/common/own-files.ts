import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";

/** The path of one of our own modules, such as "exit/index": TypeScript in a checkout, JavaScript once installed. */
export function ownModule(name: string): string {
  return fileURLToPath(new URL(`../${name}${extname(import.meta.url)}`, import.meta.url));
}

/** Whether hllx runs from its TypeScript source. */
export const isFromSource = extname(import.meta.url) === ".ts";

/** As `ownModule`, for the two that start the address space. They are built as CommonJS, which Node loads sooner. */
export function ownScript(name: "address-space/main" | "address-space/worker"): string {
  return ownModule(name).replace(/\.js$/, ".cjs");
}

/** The path of a file at the root of the hllx package. */
export function packageFile(name: string): string {
  return fileURLToPath(new URL(`../../${name}`, import.meta.url));
}

export function ownVersion(): string {
  return (JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string }).version;
}
