const entities: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const escapes: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** Whether any version of XML can carry this code point. */
export function isCharacter(code: number): boolean {
  return (code > 0 && code < 0xd800) || (code > 0xdfff && code < 0xfffe) || (code > 0xffff && code <= 0x10ffff);
}

/** Line ends and controls become references, so that a value stays on its line and cannot control a terminal. */
export function escapeText(text: string): string {
  return text.replace(/[&<>\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, (char) => {
    const code = char.charCodeAt(0);
    return escapes[char] ?? (isCharacter(code) ? `&#${code};` : "\ufffd");
  });
}

export function escapeAttribute(text: string): string {
  return escapeText(text).replaceAll('"', "&quot;");
}

export function unescapeText(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (whole, name?: string, number?: string) => {
    if (name) return entities[name] ?? whole;
    const code = Number(`0${number}`);
    return isCharacter(code) ? String.fromCodePoint(code) : whole;
  });
}

/** XML 1.0 forbids most controls even as references; 1.1 allows them. */
export function versionFor(xml: string): string {
  return /&#(?:[1-8]|1[124-9]|2\d|3[01]);/.test(xml) ? "1.1" : "1.0";
}
