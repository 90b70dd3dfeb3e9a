// Real requests, and the manual's own examples, are often not quite XML. This pass repairs the syntax errors that
// have only one possible meaning, and refuses what must never reach a parser, such as a DOCTYPE.
import { excerpt, grouped } from "../../../common/text.ts";
import { isCharacter } from "./escape.ts";
import { xmlLimits, type Source } from "./source.ts";

interface Repaired {
  text: string;
  /** Maps an offset in the repaired text to the user's text. */
  originalOffset(offset: number): number;
}

interface OpenTag {
  name: string;
  offset: number;
  isLeaf: boolean;
}

const reference = /&(?:amp|lt|gt|quot|apos|#(\d{1,8})|#x([\da-fA-F]{1,8}));/y;
const declaration = /<\?xml(?![\w-])[^<>]*>?/iy;
const endTag = /<\/(\s*)([^\s<>]+)\s*>/y;
const startTag = /<([\p{L}_][^\s<>/\\]*)(?=[\s/\\>])(?:[^<>"']|"[^<"]*"|'[^<']*'){0,2000}>/uy;
const opaque = [
  ["<!--", "-->"],
  ["<![CDATA[", "]]>"],
  ["<?", "?>"],
] as const;

export function repair(source: Source): Repaired {
  const { text } = source;
  const edits: { offset: number; length: number; text: string }[] = [];
  const open: OpenTag[] = [];
  let repairs = 0;

  function replace(offset: number, length: number, replacement: string, warning?: string): void {
    edits.push({ offset, length, text: replacement });
    if (!warning) return;
    if (++repairs > xmlLimits.repairs)
      throw source.error(`more than ${grouped(xmlLimits.repairs)} syntax errors to repair.`, offset);
    source.warn(warning, offset);
  }

  function matchAt(pattern: RegExp, offset: number): RegExpExecArray | null {
    pattern.lastIndex = offset;
    return pattern.exec(text);
  }

  function ampersand(offset: number): number {
    const [whole, decimal, hex] = matchAt(reference, offset) ?? [];
    const number = decimal ?? (hex && `0x${hex}`);
    if (whole === undefined) replace(offset, 1, "&amp;", "a bare & was read as &amp;.");
    else if (number && !isCharacter(Number(number))) throw source.error(`${whole} is not a character.`, offset);
    return 1;
  }

  function close([whole, blanks, name = ""]: RegExpExecArray, offset: number): number {
    const opened = open.pop();
    if (!opened) throw source.error(`</${excerpt(name)}> closes nothing.`, offset);
    const wanted = `</${excerpt(opened.name)}>`;
    if (name !== opened.name) {
      // If it names an enclosing tag, it is not misspelt: an end tag is missing.
      if (!opened.isLeaf || open.some((outer) => outer.name === name)) {
        throw source.error(`${wanted} was expected here, not </${excerpt(name)}>.`, offset);
      }
      replace(offset, whole.length, `</${opened.name}>`, `</${excerpt(name)}> was read as ${wanted}.`);
    } else if (blanks) replace(offset, whole.length, `</${name}>`, `the blank in ${wanted} was ignored.`);
    return whole.length;
  }

  function start([whole, name = ""]: RegExpExecArray, offset: number): number {
    const parent = open.at(-1);
    if (parent) parent.isLeaf = false;
    if (open.length >= xmlLimits.depth)
      throw source.error(`tags nest deeper than the limit of ${xmlLimits.depth}.`, offset);
    if (whole.endsWith("\\>")) replace(offset + whole.length - 2, 1, "/", "\\> was read as />.");
    else if (!whole.endsWith("/>")) open.push({ name, offset, isLeaf: true });
    return whole.length;
  }

  function markup(offset: number): number {
    const declared = matchAt(declaration, offset)?.[0];
    if (declared) {
      // The text is decoded already, so a declaration is dropped, wherever it is.
      replace(offset, declared.length, "", declared.endsWith("?>") ? undefined : "the XML declaration lacks its ?>.");
      return declared.length;
    }
    const [opener, closer] = opaque.find(([begins]) => text.startsWith(begins, offset)) ?? [];
    if (opener) {
      const end = text.indexOf(closer, offset + opener.length);
      if (end < 0) throw source.error(`${opener} is never closed by ${closer}.`, offset);
      if (opener !== "<![CDATA[") replace(offset, end + closer.length - offset, "");
      return end + closer.length - offset;
    }
    if (text.startsWith("<!", offset)) throw source.error("a DOCTYPE or an entity declaration is not allowed.", offset);
    const ended = matchAt(endTag, offset);
    if (ended) return close(ended, offset);
    const started = matchAt(startTag, offset);
    if (started) return start(started, offset);
    throw source.error("this < does not start a complete tag. In a value, write it as &lt;.", offset);
  }

  /** What joining or transferring files leaves between messages: byte-order marks, end-of-file marks and NULs. */
  function filler(offset: number, length: number): number {
    if (open.length === 0) replace(offset, length, "");
    return length;
  }

  // eslint-disable-next-line no-control-regex -- these controls are what is looked for
  const special = /[<&]|[\0\x1a\ufeff]+/g;
  for (let found = special.exec(text); found; found = special.exec(text)) {
    const { 0: chars, index } = found;
    if (chars === "<") special.lastIndex = index + markup(index);
    else special.lastIndex = index + (chars === "&" ? ampersand(index) : filler(index, chars.length));
  }
  const unclosed = open.at(-1);
  if (unclosed) throw source.error(`<${excerpt(unclosed.name)}> is never closed.`, unclosed.offset);

  let copied = 0;
  const pieces = edits.map((edit) => {
    const piece = text.slice(copied, edit.offset) + edit.text;
    copied = edit.offset + edit.length;
    return piece;
  });
  return {
    text: pieces.join("") + text.slice(copied),
    originalOffset: (offset) =>
      edits.reduce(
        (at, edit) => (edit.offset + edit.text.length <= at ? at + edit.length - edit.text.length : at),
        offset,
      ),
  };
}
