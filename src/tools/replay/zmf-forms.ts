// One request to ZMF can be made in three ways: zmf.call, zmf.list and zmf.xml. This translates between them.
import { HllxError } from "../../common/errors.ts";
import { ServiceError, type ServiceReply } from "../../services/service.ts";
import { listed } from "../../services/zmf/operations.ts";
import { shapeResult } from "../../services/zmf/results.ts";
import { nothingFound, reply } from "../../services/zmf/status.ts";
import { tables } from "../../services/zmf/tables/index.ts";
import type { Reply, Row } from "../../services/zmf/tables/service.ts";
import { text, type Tags } from "../../services/zmf/tables/tags.ts";
import { readTags } from "../../services/zmf/values.ts";
import { readReplies, readRequest, writeReply } from "../../services/zmf/xml/messages.ts";
import type { ServiceRequest } from "./exchanges.ts";

/** What a request asks of ZMF, whichever way it was made. */
interface ZmfQuestion {
  name: string;
  tags: Row;
  included: string[];
  /** What ZMF would refuse the request for. */
  problems: string[];
  changes: boolean;
}

const xmlOptions = { label: "zmf.xml", codePage: "1047", warn: () => undefined } as const;

function tidy(tags: Tags, input: unknown, problems: string[] = []): Row {
  return readTags(tags, input, { problem: (_path, message) => problems.push(message), unknown: () => true });
}

/** Undefined for a request to another service, and for one that cannot be read. */
export function questionOf({ operation, args }: ServiceRequest): ZmfQuestion | undefined {
  let [name, input] = args;
  if (!operation.startsWith("zmf.") || typeof name !== "string") return undefined;
  if (operation === "zmf.xml") {
    try {
      const { names, request } = readRequest(name, xmlOptions);
      if (request === undefined) return undefined;
      [name, input] = [names.join(" "), request];
    } catch (error) {
      if (error instanceof HllxError) return undefined;
      throw error;
    }
  }
  const table = tables.get(String(name).toUpperCase());
  const problems: string[] = [];
  const known = { ...table?.request, includeInResult: text(255, { repeats: true }) };
  const { includeInResult = [], ...tags } = tidy(known, input ?? {}, problems);
  const included = (includeInResult as string[]).toSorted();
  return { name: String(name), tags, included, problems: problems.sort(), changes: table?.changes ?? true };
}

/** Gives the reply to one operation in the form of another. Throws where that operation would. */
export function translateReply(name: string, from: string, recorded: ServiceReply, to: string): unknown {
  const answer = replyOf(name, from, recorded);
  if (to === "zmf.call") return answer;
  if (to === "zmf.list") return listed(name, answer);
  const [service = "", scope = "", message = ""] = name.split(" ");
  return writeReply([service, scope, message], answer);
}

function replyOf(name: string, operation: string, recorded: ServiceReply): Reply {
  const table = tables.get(name.toUpperCase());
  if (recorded.error) {
    const { message, rc } = recorded.error;
    if (operation !== "zmf.list" || !message.startsWith(`${name}: `)) throw new ServiceError(message, rc);
    return reply(String(rc).padStart(2, "0"), message.slice(name.length + 2));
  }
  if (operation === "zmf.call") return recorded.value as Reply;
  if (operation === "zmf.list") {
    // A list keeps no status, so the usual one stands in.
    const rows = recorded.value as Row[];
    return rows.length > 0 || table?.changes ? reply("00", table?.message ?? "", rows) : reply("08", nothingFound);
  }
  const [saved] = readReplies(String(recorded.value), xmlOptions);
  if (!saved) throw new ServiceError(`The recorded reply of ${name} is empty.`, 12);
  const { returnCode, reasonCode, message } = saved;
  const tags = table?.result ?? {};
  return { results: saved.results.map((row) => shapeResult(tags, tidy(tags, row))), returnCode, reasonCode, message };
}
