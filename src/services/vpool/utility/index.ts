// CMNHLLVP, the batch utility.
import { changePool, readPool, type Requester, type PoolConfig } from "../direct-access.ts";
import { list, perform, type Outcome, type Show } from "./actions.ts";
import type { Action, Deck } from "./deck.ts";
import { openSpool, printerTo, type Write } from "./output.ts";
import { jsonFormat, textFormat, type Format, type Summary } from "./report.ts";

export interface RunOptions extends Requester {
  readonly dryRun?: boolean;
  readonly json?: boolean;
  /** Takes the report. */
  readonly write: Write;
  /** Told the result of a deck that changes the pool as soon as it is final, which is before the report. */
  readonly settled?: (summary: Summary) => void;
}

const unchanged = "Nothing was changed.";

/** Thrown to undo the transaction. */
class ActionFailed extends Error {}

async function printHead(deck: Deck, format: Format, write: Write, undone = false): Promise<void> {
  const printer = printerTo(write);
  for (const piece of format.begin(deck, undone)) await printer.add(piece);
  await printer.flush();
}

/** Goes on after a failure, so that one run shows them all. */
async function runActions(
  { actions, messages }: Deck,
  format: Format,
  write: Write,
  run: (action: Action, show: Show) => Promise<Outcome>,
): Promise<Summary> {
  const printer = printerTo(write);
  let rc = messages.length > 0 ? 4 : 0;
  let changed = false;
  let failure: string | undefined;
  for (const action of actions) {
    let shown = 0;
    await printer.add(format.action(action, action === actions[0]));
    const outcome = await run(action, (entry) => printer.add(format.variable(entry, shown++ === 0)));
    await printer.add(format.outcome(outcome));
    rc = Math.max(rc, outcome.rc);
    changed ||= action.verb !== "LIST" && outcome.count > 0;
    if (outcome.rc === 8) failure ??= `The action on line ${action.line} failed: ${outcome.message}`;
  }
  await printer.flush();
  if (failure) return { rc, changed: false, message: `${failure} ${unchanged}` };
  return { rc, changed, message: changed ? "All changes were stored." : unchanged };
}

/** The results are spooled, so that a reader who pauses or leaves can neither hold the lock nor undo the deck. */
async function change(config: PoolConfig, deck: Deck, format: Format, options: RunOptions): Promise<Summary> {
  const { dryRun = false, write } = options;
  const spool = await openSpool();
  try {
    let summary = await changePool(config, options, async (pool) => {
      const result = await runActions(deck, format, spool.write, (action, show) => perform(pool, action, show, dryRun));
      if (result.rc === 8) throw new ActionFailed(result.message);
      return result;
    }).catch((error: unknown): Summary => {
      if (error instanceof ActionFailed) return { rc: 8, changed: false, message: error.message };
      throw error;
    });
    if (dryRun) {
      const message = `This was a dry run. ${summary.changed ? unchanged : summary.message}`;
      summary = { rc: summary.rc, changed: false, message };
    }
    options.settled?.(summary);
    await printHead(deck, format, write, summary.rc === 8);
    await spool.copyTo(write);
    return summary;
  } finally {
    await spool.close();
  }
}

/** Runs a deck and writes its report. Rejects, before any report, if the user lacks access or the pool is in use. */
export async function runDeck(config: PoolConfig, deck: Deck, options: RunOptions): Promise<Summary> {
  const { write } = options;
  const format = options.json ? jsonFormat : textFormat;
  let summary: Summary;
  if (deck.messages.some(({ severity }) => severity === "error")) {
    await printHead(deck, format, write);
    summary = { rc: 12, changed: false, message: `The deck has errors, so no action was run. ${unchanged}` };
  } else if (deck.actions.some(({ verb }) => verb !== "LIST")) {
    summary = await change(config, deck, format, options);
  } else {
    summary = await readPool(config, options, async (pool) => {
      await printHead(deck, format, write);
      return runActions(deck, format, write, (action, show) => list(pool, action, show));
    });
  }
  await write(format.end(summary));
  return summary;
}
