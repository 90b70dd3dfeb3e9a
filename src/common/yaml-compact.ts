// Parses large YAML in little memory. The library's syntax tree takes about a hundred times the size of its text, so
// each row is converted to its value as soon as the parser has passed it, and its part of the tree is dropped.
import {
  Composer,
  CST,
  isMap,
  Lexer,
  Parser,
  visit,
  YAMLMap,
  YAMLParseError,
  type Document,
  type DocumentOptions,
  type LineCounter,
  type ParseOptions,
  type SchemaOptions,
} from "yaml";

type Options = ParseOptions & DocumentOptions & SchemaOptions;
type MapToken = CST.BlockMap | CST.FlowCollection;

interface CompactOptions {
  yaml: Options;
  lines: LineCounter;
  /** A row that fails this keeps its nodes, so that the caller can report it with the rest of the document. */
  isValid: (row: Document) => boolean;
  onProgress: (offset: number) => void;
}

const tokensPerPass = 2000;
/** The parser's stack starts with the document and its top-level map. */
const sectionDepth = 2;
const maxRowDepth = 16;

/** A map that has its value and its place in the text, but no items. */
class CompactMap extends YAMLMap {
  readonly #value: object;
  readonly #source: { text: string; yaml: Options };

  constructor(map: YAMLMap, value: object, source: { text: string; yaml: Options }) {
    super();
    this.range = map.range;
    this.flow = map.flow;
    this.#value = value;
    this.#source = source;
  }

  /** The library passes `Type` when it merges this map into another with `<<`. */
  override toJSON(_key?: unknown, _context?: unknown, Type?: unknown): object {
    return Type ? new Map(Object.entries(this.#value)) : this.#value;
  }

  expand(): unknown {
    const { text, yaml } = this.#source;
    const [start = 0, , end] = this.range ?? [];
    const indent = this.flow ? 0 : start - text.lastIndexOf("\n", start) - 1;
    const parser = new Parser();
    parser.offset = start - indent;
    const [document] = new Composer(yaml).compose(parser.parse(" ".repeat(indent) + text.slice(start, end)));
    return document?.contents;
  }
}

/** A node with its items, which are parsed again if they were dropped. The document stays as it is. */
export function expanded(node: unknown): unknown {
  return node instanceof CompactMap ? node.expand() : node;
}

/** As the library's `parseDocument`, but a node inside a section must go through `expanded` before its items are read. */
export function parseCompact(text: string, { yaml, lines, isValid, onProgress }: CompactOptions): Document {
  const source = { text, yaml };
  const parser = new Parser(lines.addNewLine);
  const rowComposer = new Composer(yaml);
  /** By the offset of the empty map that stands in for each. */
  const compacted = new Map<number | undefined, CompactMap>();
  const itemsPassed = new WeakMap<CST.Token, number>();

  function restore(document: Document): void {
    visit(document, {
      Map(_, map) {
        const offset = map.range?.[0];
        const row = map.items.length === 0 ? compacted.get(offset) : undefined;
        if (row) compacted.delete(offset);
        return row;
      },
    });
  }

  function compact(token: MapToken): void {
    // The composer is ready for the next row only once its generator has ended.
    const [row] = [...rowComposer.compose([{ type: "document", offset: token.offset, start: [], value: token }])];
    if (!row || row.errors.length > 0 || !isMap(row.contents) || !isValid(row)) return;
    if (token.items.some(holdsCollection)) restore(row);
    compacted.set(token.offset, new CompactMap(row.contents, row.toJS() as object, source));
    // A block map has no closing bracket to mark its end, from which the library places an error in what follows.
    const end: CST.SourceToken = { type: "space", offset: row.contents.range[2], indent: 0, source: "" };
    token.items = token.type === "block-map" ? [{ start: [end] }] : [];
  }

  function compactFinishedRows(): void {
    for (const parent of parser.stack.slice(sectionDepth, maxRowDepth)) {
      if (!CST.isCollection(parent)) continue;
      const finished: CST.CollectionItem[] = parent.items.slice(itemsPassed.get(parent) ?? 0, -1);
      itemsPassed.set(parent, Math.max(0, parent.items.length - 1));
      for (const item of finished) {
        // Until a flow list is closed, the parser holds its items as keys.
        const token = item.value ?? (parent.type === "flow-collection" ? item.key : undefined);
        if (isMapToken(token) && standsAlone(item)) compact(token);
      }
    }
  }

  function* tokens(): Generator<CST.Token> {
    let count = 0;
    lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(text)) {
      yield* parser.next(lexeme);
      if (++count % tokensPerPass > 0) continue;
      compactFinishedRows();
      onProgress(parser.offset);
    }
    yield* parser.end();
  }

  const [document, second] = new Composer(yaml).compose(tokens(), true, text.length);
  if (!document) throw new Error("the YAML library gave no document");
  if (second) document.errors.push(new YAMLParseError([second.range[0], second.range[1]], "MULTIPLE_DOCS", ""));
  restore(document);
  return document;
}

function isMapToken(token: CST.Token | null | undefined): token is MapToken {
  return token?.type === "block-map" || (token?.type === "flow-collection" && token.start.source === "{");
}

function holdsCollection({ key, value }: CST.CollectionItem): boolean {
  return CST.isCollection(key) || CST.isCollection(value);
}

/** Anchors, aliases, tags and merges can be resolved only in the whole document. */
function standsAlone({ start, key, sep = [], value }: CST.CollectionItem, depth = 0): boolean {
  const isProperty = ({ type }: CST.SourceToken): boolean => type === "anchor" || type === "tag";
  const isPlain = (token: CST.Token | null | undefined): boolean =>
    CST.isCollection(token)
      ? token.items.every((item) => standsAlone(item, depth + 1))
      : token?.type !== "alias" && !(token?.type === "scalar" && token.source === "<<");
  return depth < maxRowDepth && !start.some(isProperty) && !sep.some(isProperty) && isPlain(key) && isPlain(value);
}
