// multipart/form-data (RFC 7578), with names escaped as the HTML standard says.
import type { Bytes } from "./body-bytes.ts";

const withCrLf = (text: string): string => text.replace(/\r\n?|\n/g, "\r\n");
const escapeName = (name: string): string => name.replace(/[\r\n"]/g, encodeURIComponent);
const unescapeName = (name: string): string => name.replace(/%(?:0A|0D|22)/gi, decodeURIComponent);

export function encodeMultipart(form: FormData): Blob {
  // Math.random is seeded from the trace, so a replay sends the same body.
  const boundary = `----hllx-${Math.random().toString(36).slice(2)}${Math.random().toString(36).slice(2)}`;
  const parts: (string | Blob)[] = [];
  form.forEach((value, name) => {
    parts.push(`--${boundary}\r\nContent-Disposition: form-data; name="${escapeName(withCrLf(name))}"`);
    if (typeof value === "string") parts.push(`\r\n\r\n${withCrLf(value)}\r\n`);
    else {
      const type = value.type || "application/octet-stream";
      parts.push(`; filename="${escapeName(value.name)}"\r\nContent-Type: ${type}\r\n\r\n`, value, "\r\n");
    }
  });
  return new Blob([...parts, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` });
}

export function parseMultipart(bytes: Bytes, contentType: string): FormData {
  const delimiter = `\r\n--${parameterOf(contentType, "boundary") ?? malformed("its Content-Type has no boundary")}`;
  // The first delimiter needs no line end before it. So a place in `text` is two more than that in `bytes`.
  const text = `\r\n${new TextDecoder("latin1").decode(bytes)}`;
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const next = (mark: string, from: number): number => {
    const at = text.indexOf(mark, from);
    return at < 0 ? malformed("it ends before its last boundary") : at;
  };
  const form = new FormData();
  for (let at = next(delimiter, 0) + delimiter.length; !text.startsWith("--", at);) {
    const headEnd = next("\r\n\r\n", at);
    const end = next(delimiter, headEnd + 2);
    const head = decoder.decode(bytes.subarray(at - 2, headEnd - 2));
    const content = bytes.subarray(headEnd + 2, end - 2);
    const disposition = /\r\ncontent-disposition:([^\r\n]*)/i.exec(head)?.[1] ?? "";
    const name = unescapeName(parameterOf(disposition, "name") ?? malformed("a part has no name"));
    const fileName = parameterOf(disposition, "filename");
    const type = /\r\ncontent-type:([^\r\n]*)/i.exec(head)?.[1]?.trim() ?? "text/plain";
    form.append(
      name,
      fileName === undefined ? decoder.decode(content) : new File([content], unescapeName(fileName), { type }),
    );
    at = end + delimiter.length;
  }
  return form;
}

function parameterOf(header: string, wanted: string): string | undefined {
  for (const [, name = "", quoted, bare] of header.matchAll(/;\s*([\w*-]+)=(?:"([^"]*)"|([^;\s]*))/g)) {
    if (name.toLowerCase() === wanted) return quoted ?? bare;
  }
  return undefined;
}

function malformed(cause: string): never {
  throw new TypeError(`The body is not multipart form data: ${cause}.`);
}
