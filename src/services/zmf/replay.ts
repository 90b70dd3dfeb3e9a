// One request to ZMF can be made in three ways: zmf.call, zmf.list and zmf.xml. This translates between them.
import { HllxError } from "../../common/errors.ts";
import type { ServiceReply } from "../../exit/runtime/wire.ts";
import { ServiceError, valueOf, type ReplayRules, type ServiceRequest } from "../service.ts";
import { rowsOrThrow } from "./operations.ts";
import { shapeResult } from "./results.ts";
import { nothingFound, reply } from "./status.ts";
import { tables } from "./tables/index.ts";
import type { Reply, Row } from "./tables/service.ts";
import { text, type Tags } from "./tables/tags.ts";
import { readTags } from "./values.ts";
import { readReplies, readRequest, writeReply } from "./xml/messages.ts";

/** What a request asks of ZMF, whichever way it was made. */
interface ZmfRequest {
  name: string;
  tags: Row;
  included: string[];
  /** What ZMF would refuse the request for. */
  problems: string[];
  changes: boolean;
}

const xmlOptions = { label: "zmf.xml", codePage: "1047", warn: () => undefined } as const;

function normalize(tags: Tags, input: unknown, problems: string[] = []): Row {
  return readTags(tags, input, { problem: (_path, message) => problems.push(message), unknown: () => true });
}

/** Undefined for a request that cannot be read. */
function readZmfRequest({ operation, args }: ServiceRequest): ZmfRequest | undefined {
  let [name, input] = args;
  if (typeof name !== "string") return undefined;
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
  const { includeInResult = [], ...tags } = normalize(known, input ?? {}, problems);
  const included = (includeInResult as string[]).toSorted();
  return { name: String(name), tags, included, problems: problems.sort(), changes: table?.changes ?? true };
}

/** Gives the reply to one operation in the form of another. Throws where that operation would. */
function translateReply(name: string, from: string, recorded: ServiceReply, to: string): unknown {
  const original = replyOf(name, from, recorded);
  if (to === "zmf.call") return original;
  if (to === "zmf.list") return rowsOrThrow(name, original);
  const [service = "", scope = "", message = ""] = name.split(" ");
  return writeReply([service, scope, message], original);
}

function replyOf(name: string, operation: string, recorded: ServiceReply): Reply {
  const table = tables.get(name.toUpperCase());
  if (recorded.error) {
    // Stored traces hold a failed list only as the text "NAME: status message", so the status is read from that.
    const { message, rc } = recorded.error;
    if (operation !== "zmf.list" || !message.startsWith(`${name}: `)) throw new ServiceError(message, rc);
    return reply(String(rc).padStart(2, "0"), message.slice(name.length + 2));
  }
  if (operation === "zmf.call") return recorded.value as Reply;
  if (operation === "zmf.list") {
    // The trace of a list has no status, so the usual one is used.
    const rows = recorded.value as Row[];
    return rows.length > 0 || table?.changes ? reply("00", table?.message ?? "", rows) : nothingFound();
  }
  const [saved] = readReplies(String(recorded.value), xmlOptions);
  if (!saved) throw new ServiceError(`The recorded reply of ${name} is empty.`, 12);
  const { returnCode, reasonCode, message } = saved;
  const tags = table?.result ?? {};
  return {
    results: saved.results.map((row) => shapeResult(tags, normalize(tags, row))),
    returnCode,
    reasonCode,
    message,
  };
}

export const replayRules: ReplayRules<{ site?: string }> = {
  keysOf(request) {
    const read = readZmfRequest(request);
    return read && { same: read, similar: { name: read.name, tags: read.tags }, repeatable: !read.changes };
  },
  answerFrom(recorded, reply, asked) {
    const read = recorded.operation === asked.operation ? undefined : readZmfRequest(recorded);
    return read ? translateReply(read.name, recorded.operation, reply, asked.operation) : valueOf(reply);
  },
  live: {
    copy({ site }, place) {
      place.copyDatabase("packages.db");
      // Without its url: a replay never reaches a remote ZMF.
      return { site };
    },
  },
};
