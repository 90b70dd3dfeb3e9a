import { whenUnlocked } from "../../common/database.ts";
import { didYouMean } from "../../common/suggest.ts";
import { excerpt } from "../../common/text.ts";
import { requestTags } from "./area-tags.ts";
import { afterPanels } from "./functions/index.ts";
import type { HandlerResult, HandlerContext } from "./local/handler.ts";
import { checkDssRequest } from "./local/data-set-access.ts";
import { handlers } from "./local/index.ts";
import { handleOtherService } from "./other-services.ts";
import { reportChange } from "./report-change.ts";
import { shapeResult } from "./results.ts";
import { nothingFound, Refusal, reply } from "./status.ts";
import { tables, type ServiceName } from "./tables/index.ts";
import type { Reply, Row, ServiceTable } from "./tables/service.ts";
import { text } from "./tables/tags.ts";
import { readTags, tagName } from "./values.ts";

type AnyHandler = (request: never, context: HandlerContext) => HandlerResult<Row> | Promise<HandlerResult<Row>>;

const maxSkipsReported = 10;
const commonTags = { includeInResult: text(255, { repeats: true }) };

/** Answers a request from the local ZMF, or from the remote one. `onSkip` gets a warning for each unknown tag. */
export async function handleRequest(
  name: string,
  input: unknown,
  context: HandlerContext,
  onSkip: (message: string) => void,
  path?: unknown,
): Promise<Reply> {
  const table = tables.get(name);
  if (!table) return handleOtherService(name, input, context, path);
  // Replaced by the checked tags, which have their usual names.
  let asked = input;
  const answered = await answer(table, input, context, onSkip, (request) => (asked = request));
  reportChange(table, asked, answered, context.call);
  return answered;
}

async function answer(
  table: ServiceTable,
  input: unknown,
  context: HandlerContext,
  onSkip: (message: string) => void,
  onRead: (request: Row) => void,
): Promise<Reply> {
  try {
    const tags = requestTags(table, context.options.exits?.layouts);
    const { remote } = context.options;
    const { request, included } = readRequest({ ...table, request: tags }, input ?? {}, onSkip, remote !== undefined);
    onRead(request);
    await whenUnlocked(() => checkDssRequest(table.name, request, context));
    if (remote) {
      const { relay } = await import("./remote/index.ts");
      return await relay(
        { table, request: await afterPanels(table.name, request, context), included },
        remote,
        context,
      );
    }
    // readRequest has given the request the type that this handler's table describes.
    const handler: AnyHandler = handlers[table.name as ServiceName];
    const handled = await whenUnlocked(() => handler(request as never, context));
    if (!("results" in handled) && handled.length === 0 && !table.changes) return nothingFound();
    const {
      results,
      message = table.message,
      returnCode = "00",
    } = "results" in handled ? handled : { results: handled };
    return reply(
      returnCode,
      message,
      results.map((row) => shapeResult(table.result, row, included)),
    );
  } catch (error) {
    if (error instanceof Refusal) return error.reply;
    throw error;
  }
}

function readRequest(
  table: ServiceTable,
  input: unknown,
  onSkip: (message: string) => void,
  isRemote: boolean,
): { request: Row; included: Set<string> | undefined } {
  let skips = 0;
  const skip = (message: () => string): false => {
    if (skips++ < maxSkipsReported) onSkip(`${table.name}: ${message()}`);
    return false;
  };
  const { includeInResult, ...request } = readTags({ ...table.request, ...commonTags }, input, {
    problem(_path, message, id) {
      throw new Refusal(id, message);
    },
    unknown(_path, message, isEmpty) {
      // Saved requests often list every tag, and leave most of them blank.
      if (table.refusesUnknownTags && !isRemote && !isEmpty) {
        throw new Refusal("HLX0330E", `${message()} The search was not run, since it would find too much.`);
      }
      // A real ZMF knows more tags than our tables do, and a search without one of its filters would find too much.
      skip(() => `${message()} It was ${isRemote ? "left to the remote ZMF" : "skipped"}.`);
      return isRemote;
    },
  });
  const names = (includeInResult as string[] | undefined)?.filter(Boolean).map((spelling) => {
    const name = tagName(table.result, spelling);
    if (name === undefined) {
      const hint = (): string => didYouMean(spelling, Object.keys(table.result));
      skip(() => `includeInResult names ${excerpt(spelling)}, which is not a known result tag.${hint()}`);
    }
    return name ?? spelling;
  });
  return { request, included: names && new Set(names) };
}
