import { HllxError } from "./errors.ts";

/** For each major version, the first minor one whose node:sqlite has `limits`. bin/choose-node.js agrees. */
const oldestMinors: Record<number, number> = { 24: 15, 25: 8 };

/** Call this before importing anything that needs a recent Node, whose own failure would explain nothing. */
export function requireSupportedNode(): void {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major >= 24 && minor >= (oldestMinors[major] ?? 0)) return;
  throw new HllxError(
    "NODE_TOO_OLD",
    `hllx needs Node 24.15 or a later 24, or Node 26. This is Node ${process.versions.node}. ` +
      "Install Node 24 from https://nodejs.org, or start this program with hllx-node, " +
      "which uses the Node that is installed with hllx.",
  );
}
