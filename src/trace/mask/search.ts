// Finds many values in a text in one pass (Aho-Corasick), so that the time does not grow with their number.

/** A shorter value would match ordinary words and numbers. */
export const leastChars = 6;
/** A value shorter than this counts only as a whole word. */
const wordChars = 8;
/** The start of a value counts from this length, where a message has been cut short. */
const cutChars = 12;

const isWordChar = (char = ""): boolean => /[a-z\d]/i.test(char);

/** A state stands for the start of a value. */
interface State {
  depth: number;
  replacement: string;
  next: Map<number, State>;
  /** The state of the longest proper suffix. */
  fallback?: State;
  /** The longest value that ends here. */
  match?: State;
}

function build(replacements: ReadonlyMap<string, string>): State {
  const root: State = { depth: 0, replacement: "", next: new Map() };
  for (const [value, replacement] of replacements) {
    let state = root;
    for (let at = 0; at < value.length; at++) {
      let next = state.next.get(value.charCodeAt(at));
      if (!next) state.next.set(value.charCodeAt(at), (next = { depth: at + 1, replacement, next: new Map() }));
      state = next;
    }
    Object.assign(state, { match: state, replacement });
  }
  const queue = [root];
  for (const state of queue) {
    for (const [code, next] of state.next) {
      next.fallback = state.fallback ? step(state.fallback, code) : root;
      next.match ??= next.fallback.match;
      queue.push(next);
    }
  }
  return root;
}

function step(from: State, code: number): State {
  for (let state = from; ; state = state.fallback) {
    const next = state.next.get(code);
    if (next || !state.fallback) return next ?? state;
  }
}

/** Returns a function that replaces each of the values in a text. Values that overlap get one replacement. */
export function replacerOf(replacements: ReadonlyMap<string, string>): (text: string) => string {
  const root = build(replacements);
  return (text) => {
    if (root.next.size === 0) return text;
    const spans: { start: number; end: number; replacement: string }[] = [];
    let state = root;
    for (let end = 1; end <= text.length; end++) {
      state = step(state, text.charCodeAt(end - 1));
      const isCut = state.depth >= cutChars && (end === text.length || /^["']?…/.test(text.slice(end, end + 2)));
      const found = isCut ? state : state.match;
      if (!found) continue;
      let start = end - found.depth;
      if (found.depth < wordChars && (isWordChar(text[start - 1]) || isWordChar(text[end]))) continue;
      for (let last = spans.at(-1); last && last.end > start; last = spans.at(-1)) {
        start = Math.min(start, last.start);
        spans.pop();
      }
      spans.push({ start, end, replacement: found.replacement });
    }
    const pieces = spans.map(
      ({ start, replacement }, index) => text.slice(spans[index - 1]?.end ?? 0, start) + replacement,
    );
    return pieces.join("") + text.slice(spans.at(-1)?.end ?? 0);
  };
}
