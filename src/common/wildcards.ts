export function hasWildcards(pattern: string): boolean {
  return pattern.includes("*") || pattern.includes("?");
}

/**
 * A test for a pattern in which `*` is any text and `?` one character. It goes back only to the latest `*`, so the
 * work is at most the product of the two lengths, where a regular expression could take exponential time.
 */
export function matcher(pattern: string): (value: string) => boolean {
  if (!hasWildcards(pattern)) return (value) => value === pattern;
  const wanted = [...pattern.replace(/\*+/g, "*")];
  return (value) => {
    const chars = [...value];
    let next = 0;
    let afterStar = -1;
    let runEnd = 0;
    for (let at = 0; at < chars.length;) {
      if (wanted[next] === "*") [afterStar, runEnd] = [++next, at];
      else if (wanted[next] === "?" || wanted[next] === chars[at]) [next, at] = [next + 1, at + 1];
      else if (afterStar >= 0) [next, at] = [afterStar, ++runEnd];
      else return false;
    }
    return next + (wanted[next] === "*" ? 1 : 0) === wanted.length;
  };
}
