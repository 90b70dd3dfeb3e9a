// Hexadecimal and binary strings, in source and as arguments alike.

/** Blanks are allowed only between digits, and only before whole groups. */
function isGrouped(digits: string, groupSize: number): boolean {
  if (!digits.includes(" ")) return true;
  if (digits.startsWith(" ") || digits.endsWith(" ")) return false;
  let count = 0;
  for (let at = digits.length - 1; at >= 0; at--) {
    if (digits[at] !== " ") count++;
    else if (count % groupSize !== 0) return false;
  }
  return true;
}

export function isHexadecimal(digits: string): boolean {
  return !/[^0-9A-Fa-f ]/.test(digits) && isGrouped(digits, 2);
}

export function isBinary(digits: string): boolean {
  return !/[^01 ]/.test(digits) && isGrouped(digits, 4);
}
