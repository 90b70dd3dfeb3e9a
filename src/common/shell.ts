/** One argument of a command that we print for the user to run, quoted if the platform's shell needs that. */
export function shellWord(word: string, platform: NodeJS.Platform = process.platform): string {
  if (platform !== "win32") return /^[\w./:][\w./:-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  if (/^[\w./:\\][\w./:\\-]*$/.test(word)) return word;
  // cmd.exe has only double quotes. A program reads a backslash before a quote as an escape.
  return `"${word.replace(/\\+/g, (run, at: number) => (/^"?$/.test(word.charAt(at + run.length)) ? run + run : run)).replaceAll('"', '""')}"`;
}
