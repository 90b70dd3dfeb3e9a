import { XMLParser } from "fast-xml-parser";
import { SyntaxValidator } from "fast-xml-validator";
import { messageOf } from "../../../common/errors.ts";
import { withProgress } from "../../../common/progress.ts";
import { excerpt } from "../../../common/text.ts";
import { unescapeText } from "./escape.ts";
import { repair } from "./repair.ts";
import type { Source } from "./source.ts";

export interface Element {
  tag: string;
  /** The `name` attribute, the only one that ZMF messages have. */
  name: string | undefined;
  text: string;
  children: Element[];
}

/** The parser's ordered form: one key that is the tag, `#text` or `#cdata`, and the attributes under `:@`. */
type ParsedNode = Record<string, unknown> & { ":@"?: { name?: string } };

/** The parser's tree takes fifty times the size of its text, so each result of a reply is parsed on its own. */
const resultPath = "service.scope.message.result";

// Every conversion is off: the parser would turn 001 into 1, trim job cards, and leave &#65; as it is.
const parser = new XMLParser({
  preserveOrder: true,
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  ignoreAttributes: (name) => name !== "name",
  attributeNamePrefix: "",
  cdataPropName: "#cdata",
  stopNodes: [resultPath],
});

/** The outermost elements of the input. Throws BAD_INPUT with line and column if it is not XML. */
export function readElements(source: Source): Element[] {
  if (source.text.trim() === "") throw source.error("there is nothing in it; an XML message was expected.");
  const repaired = repair(source);
  try {
    SyntaxValidator.validate(repaired.text);
    return withProgress(source.label, repaired.text.length, (report) => {
      let done = 0;
      const onResult = (length: number): void => report((done += length));
      return elementOf([], parser.parse(repaired.text) as ParsedNode[], { source, onResult }).children;
    });
  } catch (error) {
    const { line, col = 1 } = error as { line?: number; col?: number };
    const offset = line && repaired.text.split("\n", line - 1).reduce((sum, { length }) => sum + length + 1, col - 1);
    const cause = `this is not well-formed XML: ${excerpt(messageOf(error), 200)}`;
    throw source.error(cause, offset === undefined ? undefined : repaired.originalOffset(offset));
  }
}

interface Reading {
  source: Source;
  onResult: (length: number) => void;
}

function parseResult([unparsed]: ParsedNode[], { onResult }: Reading): ParsedNode[] {
  const text = `<result>${(unparsed?.["#text"] as string | undefined) ?? ""}</result>`;
  onResult(text.length);
  return (parser.parse(text) as [{ result: ParsedNode[] }])[0].result;
}

function elementOf(path: string[], given: ParsedNode[], reading: Reading, name?: string): Element {
  const tag = path.at(-1) ?? "";
  const nodes = tag === "result" && path.join(".") === resultPath ? parseResult(given, reading) : given;
  const element: Element = { tag, name, text: "", children: [] };
  nodes.forEach(({ ":@": attributes, ...node }, i) => {
    const [key = "", content] = Object.entries(node)[0] ?? [];
    if (key === "#text")
      element.text += unescapeText(withoutLayout(content as string, i === 0, i === nodes.length - 1));
    else if (key === "#cdata") element.text += (content as { "#text"?: string }[])[0]?.["#text"] ?? "";
    else element.children.push(elementOf([...path, key], content as ParsedNode[], reading, attributes?.name));
  });
  if (element.children.length > 0 && element.text.trim() !== "") {
    reading.source.warn(`the text "${excerpt(element.text.trim(), 20)}" between tags was ignored.`);
  }
  if (name !== undefined) element.name = unescapeText(name).trim();
  return element;
}

/** Drops the line ends and indentation around a value that is on a line of its own. */
function withoutLayout(text: string, atStart: boolean, atEnd: boolean): string {
  const started = atStart && /^[ \t]*\n/.test(text) ? text.trimStart() : text;
  const ended = started.trimEnd();
  return atEnd && started.includes("\n", ended.length) ? ended : started;
}
