import XmlBuilder from "fast-xml-builder";
import { isMapping } from "../../../common/schema.ts";
import { excerpt, trimBlanks } from "../../../common/text.ts";
import type { Reply } from "../tables/service.ts";
import { readElements, type Element } from "./elements.ts";
import { escapeAttribute, escapeText, versionFor } from "./escape.ts";
import { Source, xmlLimits, type SourceOptions } from "./source.ts";

/** The names of the service, the scope and the message. */
export type Names = readonly [string, string, string];

/** Tags as XML gives them, before a table has said which repeat: a list only where a tag occurs more than once. */
export type RawTags = Record<string, unknown>;

interface XmlRequest {
  names: Names;
  header: RawTags;
  /** Absent when the message has no `request` element. */
  request: unknown;
}

export interface SavedReply extends Reply<RawTags> {
  name: string;
  /** The request's tags, if it was saved with the reply or just before it. */
  request: RawTags | undefined;
}

export function readRequest(input: string | Uint8Array, options: SourceOptions): XmlRequest {
  const source = new Source(input, xmlLimits.requestBytes, options);
  const [root, ...more] = readElements(source);
  if (more.length > 0) throw source.error(`holds ${more.length + 1} messages; send one request at a time.`);
  const { names, parts } = readEnvelope(root, source);
  const { header, request } = tagsOf(parts);
  if (Array.isArray(request)) throw source.error("<message> has more than one <request>; send one at a time.");
  return { names, header: isMapping(header) ? header : {}, request: request === "" ? {} : request };
}

/** Reads the replies in a file, which may hold several. `readTags` fits their results to a table. */
export function readReplies(input: string | Uint8Array, options: SourceOptions): SavedReply[] {
  const source = new Source(input, xmlLimits.replyBytes, options);
  const messages = readElements(source).map((root) => readEnvelope(root, source));
  const partOf = (i: number, wanted: string): Element | undefined =>
    messages[i]?.parts.find(({ tag }) => tag === wanted);
  const isRequestForNext = (i: number): boolean =>
    !partOf(i, "response") && !partOf(i, "result") && messages[i]?.names.join() === messages[i + 1]?.names.join();
  return messages.flatMap(({ names, parts }, i) => {
    if (isRequestForNext(i)) return [];
    const request = partOf(i, "request") ?? (isRequestForNext(i - 1) ? partOf(i - 1, "request") : undefined);
    const status = partOf(i, "response")?.children;
    if (!status) throw source.error(`${excerpt(names.join(" "))} has no <response>, so it is not a whole reply.`);
    const textOf = (wanted: string): string => trimBlanks(status.find(({ tag }) => tag === wanted)?.text ?? "");
    return {
      name: names.join(" "),
      request: request && tagsOf(request.children),
      results: parts.filter(({ tag }) => tag === "result").map(({ children }) => tagsOf(children)),
      returnCode: textOf("statusReturnCode"),
      reasonCode: textOf("statusReasonCode"),
      message: textOf("statusMessage"),
    };
  });
}

function readEnvelope(root: Element | undefined, source: Source): { names: Names; parts: Element[] } {
  let parts = root ? [root] : [];
  const enter = (wanted: string): string => {
    const [element, second] = parts.filter(({ tag }) => tag === wanted);
    if (second) throw source.error(`has more than one <${wanted}>; a message names one service.`);
    if (!element?.name) {
      const form = '<service name="PARMS"><scope name="APL"><message name="LIST">';
      throw source.error(`<${wanted} name="…"> is missing. A message starts like ${form}.`);
    }
    parts = element.children;
    return element.name;
  };
  const names = [enter("service"), enter("scope"), enter("message")] as const;
  return { names, parts };
}

function tagsOf(elements: Element[]): RawTags {
  const valueOf = ({ children, text }: Element): unknown => (children.length > 0 ? tagsOf(children) : trimBlanks(text));
  return Object.fromEntries(
    [...Map.groupBy(elements, ({ tag }) => tag)].map(([tag, same]) => {
      const values = same.map(valueOf);
      return [tag, values.length === 1 ? values[0] : values];
    }),
  );
}

const builder = new XmlBuilder({
  format: true,
  ignoreAttributes: false,
  attributeNamePrefix: "@",
  suppressBooleanAttributes: false,
  processEntities: false,
  tagValueProcessor: (_tag, value) => escapeText(String(value)),
  attributeValueProcessor: (_name, value) => escapeAttribute(String(value)),
});

/** One element a line, since users' scripts scan replies line by line. */
export function writeReply([service, scope, message]: Names, reply: Reply): string {
  const response = {
    statusMessage: reply.message,
    statusReturnCode: reply.returnCode,
    statusReasonCode: reply.reasonCode,
  };
  const body = builder.build({
    service: {
      "@name": service,
      scope: { "@name": scope, message: { "@name": message, result: reply.results, response } },
    },
  });
  return `<?xml version="${versionFor(body)}"?>\n${body}`;
}
