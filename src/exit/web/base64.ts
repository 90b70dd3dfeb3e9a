const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** Regroups the bits of `count` values, each `from` bits wide, into values `to` bits wide. Spare bits are dropped. */
function regroup(count: number, valueAt: (index: number) => number, from: number, to: number): Uint8Array {
  const values = new Uint8Array(Math.floor((count * from) / to));
  for (let index = 0, filled = 0, bits = 0, held = 0; index < count; index++) {
    bits = (bits << from) | valueAt(index);
    for (held += from; held >= to; held -= to) values[filled++] = (bits >> (held - to)) & ((1 << to) - 1);
  }
  return values;
}

function textOf(codes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < codes.length; at += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, codes.subarray(at, at + 8192)) as string;
  }
  return text;
}

function onlyArgument(name: string, args: unknown[]): string {
  if (args.length === 0) throw new TypeError(`${name} needs an argument.`);
  return String(args[0]);
}

function btoa(...args: unknown[]): string {
  const text = onlyArgument("btoa", args);
  if (/[\u0100-\uffff]/.test(text)) {
    throw new DOMException("btoa takes only the characters U+0000 to U+00FF.", "InvalidCharacterError");
  }
  const padding = (3 - (text.length % 3)) % 3;
  const digits = regroup(text.length + padding, (index) => text.charCodeAt(index) || 0, 8, 6);
  const codes = digits.map((digit) => alphabet.charCodeAt(digit));
  return textOf(codes.subarray(0, codes.length - padding)) + "=".repeat(padding);
}

function atob(...args: unknown[]): string {
  let text = onlyArgument("atob", args).replace(/[\t\n\f\r ]/g, "");
  if (text.length % 4 === 0) text = text.replace(/==?$/, "");
  if (text.length % 4 === 1 || /[^A-Za-z\d+/]/.test(text)) {
    throw new DOMException("The text is not valid base64.", "InvalidCharacterError");
  }
  return textOf(regroup(text.length, (index) => alphabet.indexOf(text.charAt(index)), 6, 8));
}

export function create(): Record<string, unknown> {
  return { atob, btoa };
}
