/** Whether a name fits a mainframe mask: the name itself, or a prefix followed by `*`. */
export function matchesMask(mask: string, name: string): boolean {
  return mask.endsWith("*") ? name.startsWith(mask.slice(0, -1)) : name === mask;
}
