// Finds secrets in what a server sends back, also where it has escaped or encoded them.

type Span = [start: number, end: number];

/** A URL inside JSON inside HTML is escaped three times. */
const maxEscapeLayers = 3;
/** The encodings of a shorter secret would turn up in other text by chance. */
const minEncodedChars = 8;

const escapes =
  /%([\da-f]{2})|\\(?:u00|x)([\da-f]{2})|&#x0{0,6}([\da-f]{1,2});|&#(\d{1,6});|\\(["'/\\t])|&(amp|lt|gt|quot|apos);|\0/g;
const named: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", t: "\t" };

export class Redactor {
  #needles: string[] = [];

  constructor(secrets: string[]) {
    this.add(secrets);
  }

  add(secrets: string[]): void {
    const needles = secrets.flatMap(encodings).map(fold);
    // A secret may itself look escaped, and is then unescaped along with the text around it.
    const unescaped = needles.map((needle) => unescape(needle).plain);
    this.#needles = [...new Set([...this.#needles, ...needles, ...unescaped])].filter(Boolean);
  }

  finds(text: string): boolean {
    return this.#spans(text).length > 0;
  }

  /** The text with `[secret]` in the place of each secret. */
  redact(text: string): string {
    let result = "";
    let done = 0;
    for (const [start, end] of this.#spans(text).sort(([a], [b]) => a - b)) {
      if (start >= done) result += `${text.slice(done, start)}[secret]`;
      done = Math.max(done, end);
    }
    return result + text.slice(done);
  }

  #spans(text: string): Span[] {
    return this.#needles.length > 0 ? findSpans(fold(text), this.#needles, maxEscapeLayers) : [];
  }
}

function findSpans(text: string, needles: string[], layers: number): Span[] {
  const spans: Span[] = [];
  for (const needle of needles) {
    for (let at = text.indexOf(needle); at >= 0; at = text.indexOf(needle, at + needle.length)) {
      spans.push([at, at + needle.length]);
    }
  }
  if (layers === 0 || text.search(escapes) < 0) return spans;
  const { plain, offsets } = unescape(text);
  for (const [start, end] of findSpans(plain, needles, layers - 1)) {
    spans.push([offsets[start] ?? 0, offsets[end] ?? text.length]);
  }
  return spans;
}

/** Undoes one layer of URL, JSON and HTML escapes. `offsets` gives the place in `text` of each plain character. */
function unescape(text: string): { plain: string; offsets: Uint32Array } {
  const offsets = new Uint32Array(text.length + 1);
  const units = Buffer.alloc(text.length * 2);
  let length = 0;
  let done = 0;
  const put = (code: number, from: number): void => {
    units.writeUInt16LE(code, length * 2);
    offsets[length++] = from;
  };
  for (const { 0: escape, 1: url, 2: json, 3: html, 4: decimal, 5: char, 6: entity, index } of text.matchAll(escapes)) {
    for (; done < index; done++) put(text.charCodeAt(done), done);
    const hex = url ?? json ?? html;
    const name = char ?? entity;
    // A NUL is dropped: it is half a character of UTF-16 that was not labelled as such.
    if (name) put((named[name] ?? name).charCodeAt(0), index);
    else if (hex ?? decimal) put((hex ? parseInt(hex, 16) : Number(decimal)) & 0xffff, index);
    done += escape.length;
  }
  for (; done < text.length; done++) put(text.charCodeAt(done), done);
  offsets[length] = text.length;
  return { plain: fold(units.toString("utf16le", 0, length * 2)), offsets };
}

/** Lower case of the same length: İ is the one letter that would grow. */
function fold(text: string): string {
  return text.replaceAll("İ", "i").toLowerCase();
}

function encodings(secret: string): string[] {
  const forms = [secret, secret.replaceAll(" ", "+")];
  if (secret.length < minEncodedChars) return forms;
  const bytes = Buffer.from(secret);
  // Inside longer base64 a secret starts at one of three places, and shares its outer digits with its neighbours.
  for (const shift of [0, 1, 2]) {
    const shifted = Buffer.concat([Buffer.alloc(shift), bytes]);
    for (const alphabet of ["base64", "base64url"] as const) {
      forms.push(shifted.toString(alphabet).slice(Math.ceil((shift * 4) / 3), Math.floor((shifted.length * 4) / 3)));
    }
  }
  return [...forms, bytes.toString("hex")];
}
