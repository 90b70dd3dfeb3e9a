import type { CodePage } from "../../../common/code-pages.ts";
import { HllxError } from "../../../common/errors.ts";
import { labelOf } from "../../../common/read-file.ts";
import { grouped, plural, printable } from "../../../common/text.ts";
import { loadConfig } from "../../../config/load.ts";
import { readUserid } from "../../../host/identity.ts";
import { nameOf } from "../../../services/vpool/arguments.ts";
import type { Requester } from "../../../services/vpool/direct-access.ts";
import { openReader } from "../../../services/vpool/reader.ts";
import type { Format } from "../../../services/vpool/transfer/export.ts";
import { exportPool, importPool } from "../../../services/vpool/transfer/index.ts";
import { readDecks } from "../../../services/vpool/utility/deck.ts";
import { runDeck } from "../../../services/vpool/utility/index.ts";
import { showMessage } from "../../../services/vpool/utility/report.ts";
import { jobOptions, raiseStatus, refuseJsonOfSteps } from "../../jobs.ts";
import type { CommonOptions } from "../../options.ts";
import { printError, print, printJson, status } from "../../terminal.ts";

export interface PoolOptions extends CommonOptions {
  class?: string;
  user?: string;
  dryRun?: boolean;
}

export interface TransferOptions extends PoolOptions {
  format?: Format;
  codePage?: CodePage;
  replace?: boolean;
}

const requesterOf = (options: PoolOptions): Requester => ({
  userid: readUserid(options.user),
  className: options.class,
});

// A failed write ends the process, in main.ts.
const write = (chunk: string | Uint8Array): Promise<void> =>
  new Promise((resolve) => process.stdout.write(chunk, () => resolve()));

export async function getVariable(pool: string, name: string, options: PoolOptions): Promise<void> {
  const reader = openReader(loadConfig(options.dir), requesterOf(options));
  const found = await reader.find(pool, name).finally(() => reader.close());
  if (options.json) printJson({ ...found, length: found.length ?? null, value: found.value ?? null });
  else if (found.value !== undefined) print(printable(found.value));
  if (found.value !== undefined) return;
  printError(`${nameOf(found)} is not defined. Names are case-sensitive.`);
  process.exitCode = status.warning;
}

export async function runSysin(path: string, options: PoolOptions & { step?: string }): Promise<void> {
  const config = loadConfig(options.dir);
  const decks = readDecks(path, config.codePage, jobOptions(options));
  refuseJsonOfSteps(decks.length, labelOf(path), options);
  // When the report goes to a file or a pipe, errors also go to standard error, in case the pipe closes early.
  const alert = options.json || !process.stdout.isTTY ? printError : () => undefined;
  for (const { label, messages } of decks) for (const message of messages) alert(showMessage(label, message));
  // A mistake in any deck keeps every step from running.
  const wrong = decks.filter(({ messages }) => messages.some(({ severity }) => severity === "error"));
  if (wrong.length > 0) raiseStatus(status.badInput);
  for (const [index, deck] of (wrong.length > 0 ? wrong : decks).entries()) {
    const settled = ({ rc, message }: { rc: number; message: string }): void => {
      raiseStatus(rc);
      if (rc === status.failed) alert(`${deck.label}: ${message}`);
    };
    const requester = requesterOf({
      ...options,
      user: options.user ?? deck.step?.user,
      class: options.class ?? deck.step?.parm,
    });
    const { dryRun, json } = options;
    if (index > 0) await write("\n");
    raiseStatus((await runDeck(config, deck, { ...requester, dryRun, json, write, settled })).rc);
  }
}

const describe = (format: Format, codePage: CodePage): string =>
  format === "ksds" ? `KSDS records, code page ${codePage}` : "JSON Lines";

export async function exportTo(path: string, options: TransferOptions): Promise<void> {
  const format = options.format ?? (/\.ksds$/i.test(path) ? "ksds" : "jsonl");
  if (path === "-" && options.json) {
    throw new HllxError("BAD_INPUT", "--json prints a summary, so name a file for the export itself.");
  }
  if (path === "-" && format === "ksds" && process.stdout.isTTY) {
    throw new HllxError("BAD_INPUT", "KSDS records are binary. Name a file, or redirect standard output.");
  }
  const config = loadConfig(options.dir);
  const requester = requesterOf(options);
  const codePage = options.codePage ?? config.codePage;
  const exported = await exportPool(config, requester, path, { ...options, format, codePage });
  if (options.json) printJson({ format, exported });
  else if (path !== "-") {
    print(`Exported ${plural(exported, "variable")} to ${printable(path)} (${describe(format, codePage)}).`);
  }
}

export async function importFrom(path: string, options: TransferOptions): Promise<void> {
  const config = loadConfig(options.dir);
  const requester = requesterOf(options);
  const codePage = options.codePage ?? config.codePage;
  const { dryRun = false } = options;
  const imported = await importPool(config, { ...requester, dryRun }, path, { ...options, codePage });
  const { format, added, replaced, unchanged } = imported;
  const count = added + replaced + unchanged;
  if (options.json) printJson({ ...imported, dryRun });
  else if (count > 0) {
    const source = `${printable(labelOf(path))} (${describe(format, codePage)})`;
    const counts = `${grouped(added)} new, ${grouped(replaced)} replaced, ${grouped(unchanged)} unchanged`;
    print(`${dryRun ? "Would import" : "Imported"} ${plural(count, "variable")} from ${source}: ${counts}.`);
  }
  if (count > 0) return;
  // An empty file is more often a failed transfer than an empty pool.
  printError(`warning: ${labelOf(path)} holds no variables.`);
  process.exitCode = status.warning;
}
