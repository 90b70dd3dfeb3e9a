// What `hllx vpool get` and `hllx vpool run` do.
import { printable } from "../../../common/text.ts";
import { loadConfig } from "../../../config/load.ts";
import { readUserid } from "../../../host/identity.ts";
import { nameOf } from "../../../services/vpool/arguments.ts";
import type { Claim } from "../../../services/vpool/outside.ts";
import { openReader } from "../../../services/vpool/reader.ts";
import { readDeck } from "../../../services/vpool/utility/deck.ts";
import { runDeck } from "../../../services/vpool/utility/index.ts";
import { showMessage } from "../../../services/vpool/utility/report.ts";
import type { PoolOptions } from "./index.ts";
import { complain, print, printJson, status } from "../../terminal.ts";

const claimOf = (options: PoolOptions): Claim => ({ userid: readUserid(options.user), className: options.class });

// A failed write ends the process, in main.ts.
const write = (chunk: string | Uint8Array): Promise<void> =>
  new Promise((resolve) => process.stdout.write(chunk, () => resolve()));

export async function getVariable(pool: string, name: string, options: PoolOptions): Promise<void> {
  const reader = openReader(loadConfig(options.dir), claimOf(options));
  const found = await reader.find(pool, name).finally(() => reader.close());
  if (options.json) printJson({ ...found, length: found.length ?? null, value: found.value ?? null });
  else if (found.value !== undefined) print(printable(found.value));
  if (found.value !== undefined) return;
  complain(`${nameOf(found)} is not defined. Names are case-sensitive.`);
  process.exitCode = status.warning;
}

export async function runSysin(path: string, options: PoolOptions): Promise<void> {
  const config = loadConfig(options.dir);
  const claim = claimOf(options);
  const deck = readDeck(path, config.codePage);
  // When the report goes to a file or a pipe, what went wrong must still be seen, even if that pipe closes early.
  const alert = options.json || !process.stdout.isTTY ? complain : () => undefined;
  for (const message of deck.messages) alert(showMessage(deck.label, message));
  if (deck.messages.some(({ severity }) => severity === "error")) process.exitCode = status.badInput;
  const settled = ({ rc, message }: { rc: number; message: string }): void => {
    process.exitCode = rc;
    if (rc === status.failed) alert(`${deck.label}: ${message}`);
  };
  const { dryRun, json } = options;
  process.exitCode = (await runDeck(config, deck, { ...claim, dryRun, json, write, settled })).rc;
}
