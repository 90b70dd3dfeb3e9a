const tokens = /"[^"\\]*(?:\\.[^"\\]*)*"?|:|-?\d[\d.eE+-]*|true|false/gs;
const maxDepth = 64;

/**
 * The same result as the YAML parser's, many times faster: numbers, `true` and `false` stay as typed.
 * Returns undefined unless the text is a valid JSON object, so that the YAML parser reports every error.
 */
export function readPlainJson(text: string): object | undefined {
  if (!/^\s*\{/.test(text)) return undefined;
  let keys = 0;
  try {
    const quoted = text.replace(tokens, (token) => {
      if (token === ":") keys++;
      return token === ":" || token.startsWith('"') ? token : `"${token}"`;
    });
    const value = JSON.parse(quoted) as object;
    // JSON.parse keeps only the last of two equal keys.
    return countKeys(value, 0) === keys ? value : undefined;
  } catch {
    return undefined;
  }
}

function countKeys(value: unknown, depth: number): number {
  if (typeof value !== "object" || value === null) return 0;
  if (depth > maxDepth) return NaN;
  const items = Object.values(value);
  return items.reduce<number>((sum, item) => sum + countKeys(item, depth + 1), Array.isArray(value) ? 0 : items.length);
}
