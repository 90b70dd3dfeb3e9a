const blank = 0x20;

/** Splits a string for PARSE. Each pattern ends a section, which is divided among the targets before it. */
export class Cursor {
  declare private readonly source: string;
  /** Where the last pattern matched, and where its match ended. */
  declare private matchStart: number;
  declare private matchEnd: number;
  /** What is left of the section. */
  declare private from: number;
  declare private to: number;

  constructor(source: string) {
    this.source = source;
    this.matchStart = this.matchEnd = this.from = this.to = 0;
  }

  find(pattern: string): void {
    const found = pattern === "" ? -1 : this.source.indexOf(pattern, this.matchEnd);
    if (found < 0) return this.toEnd();
    this.from = this.matchEnd;
    this.to = this.matchStart = found;
    this.matchEnd = found + pattern.length;
  }

  toEnd(): void {
    this.from = this.matchEnd;
    this.to = this.matchStart = this.matchEnd = this.source.length;
  }

  toColumn(column: number): void {
    this.move(this.matchEnd, column - 1);
  }

  /** A relative position counts from the start of the last match, and its section includes that match. */
  moveBy(offset: number): void {
    this.move(this.matchStart, this.matchStart + offset);
  }

  private move(from: number, wanted: number): void {
    const position = Math.max(0, Math.min(wanted, this.source.length));
    this.from = from;
    this.to = position > from ? position : this.source.length;
    this.matchStart = this.matchEnd = position;
  }

  /** Takes a word, and the one blank after it. */
  word(): string {
    const { source, to } = this;
    let start = this.from;
    while (start < to && source.charCodeAt(start) === blank) start++;
    let end = start;
    while (end < to && source.charCodeAt(end) !== blank) end++;
    this.from = end < to ? end + 1 : to;
    return source.slice(start, end);
  }

  rest(): string {
    return this.source.slice(this.from, this.to);
  }
}
