import * as fc from "fast-check";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync, zstdCompressSync } from "node:zlib";
import { expect, test } from "vitest";
import { charactersOf, codePages, ebcdic } from "../../src/common/code-pages.ts";
import { create } from "../../src/exit/web/base64.ts";
import { encodeMultipart, parseMultipart } from "../../src/exit/web/form-multipart.ts";
import { readEnvelope, readVariables, writeAnswer } from "../../src/server/relay/wire.ts";
import { decoderOf } from "../../src/services/http/charset.ts";
import { decompress } from "../../src/services/http/decompress.ts";
import { proxyFor } from "../../src/services/http/proxy.ts";
import { trials } from "../support/trials.ts";
import { damagedBytes, damagedText, madeOf, unlessRefused } from "./support.ts";

test("atob and btoa agree with Node's", async () => {
  const ours = create();
  function outcome(convert, text) {
    try {
      return convert(text);
    } catch (error) {
      return { refused: error.name };
    }
  }
  const property = fc.property(madeOf("AZaz09+/==- \n\f\0éĀ", 9), (text) => {
    expect(outcome(ours.atob, text)).toEqual(outcome(atob, text));
    expect(outcome(ours.btoa, text)).toEqual(outcome(btoa, text));
  });
  await fc.assert(property, trials(1, 100));
});

test("a multipart form passes between us and Node, in both directions", async () => {
  const text = madeOf([...'a é😀";=-', "\r\n", "--", "; filename=x"], 8);
  const file = fc.tuple(fc.uint8Array(), text).map(([bytes, name]) => new File([bytes], `f${name}`, { type: "a/b" }));
  const contentOf = (form) =>
    Array.fromAsync(form, async ([name, value]) => [name, value.name, value.type, (await value.bytes?.()) ?? value]);
  const property = fc.asyncProperty(
    fc.array(fc.tuple(text, fc.oneof(text, file)), { minLength: 1 }),
    async (entries) => {
      const form = new FormData();
      for (const [name, value] of entries) form.append(`n${name}`, value);
      const theirs = new Response(form);
      const read = parseMultipart(await theirs.bytes(), theirs.headers.get("content-type"));
      expect(await contentOf(read)).toEqual(await contentOf(form));
      expect(await contentOf(await new Response(encodeMultipart(form)).formData())).toEqual(await contentOf(form));
    },
  );
  await fc.assert(property, trials(1, 20));
});

test("a damaged multipart form is read or refused", async () => {
  const part = '--b\r\nContent-Disposition: form-data; name="a"; filename="f"\r\nContent-Type: a/b\r\n\r\nx\r\n';
  const bodies = damagedText(`${part}${part}--b--`, [...'\r\n";é', "\r\n", "\r\n--b", "--"]);
  const property = fc.property(bodies, (body) => {
    try {
      parseMultipart(Buffer.from(body), "multipart/form-data; boundary=b");
    } catch (error) {
      expect(error.message).toMatch(/^The body is not multipart form data: /);
    }
  });
  await fc.assert(property, trials(1, 100));
});

test("a response is text, whatever its charset and its XML declaration say", async () => {
  const labels = [
    "utf-8",
    "UTF-16",
    "IBM-1047",
    "cp037",
    "latin1",
    "replacement",
    "constructor",
    "__proto__",
    "x-",
    "",
  ];
  const label = fc.constantFrom(...labels);
  const encode = fc.constantFrom(Buffer.from, (text) => Buffer.from(text, "utf16le"), ebcdic("1047").encode);
  const property = fc.property(label, label, encode, fc.uint8Array(), (charset, declared, bytesOf, rest) => {
    const bytes = Buffer.concat([bytesOf(`<?xml version="1.0" encoding="${declared}"?>`), rest]);
    const text = decoderOf(bytes, `text/xml; charset=${charset}`).decode(bytes);
    if (charset === "") expect(text).toMatch(/^<\?xml version/);
  });
  await fc.assert(property, trials(1, 100));
});

test("a compressed body comes back whole, unless it is over the limit or damaged", async () => {
  const codings = fc.constantFrom(
    ["gzip", gzipSync],
    ["deflate", deflateSync],
    ["deflate", deflateRawSync],
    ["br", brotliCompressSync],
    ["zstd", zstdCompressSync],
  );
  const cases = fc.tuple(codings, madeOf("ab\n", 200)).chain(([[coding, compress], text]) => {
    const good = compress(text);
    return fc.tuple(fc.constant({ coding, text, good }), damagedBytes(good));
  });
  const property = fc.asyncProperty(cases, async ([{ coding, text, good }, bad]) => {
    expect((await decompress(good, coding, 100))?.toString()).toBe(text.length > 100 ? undefined : text);
    await decompress(bad, coding, 100).then(
      (bytes) => expect(bytes?.length ?? 0).toBeLessThanOrEqual(100),
      (error) => expect(error.message).toContain("incomplete or damaged"),
    );
  });
  await fc.assert(property, trials(1, 30));
});

test("no other entry of NO_PROXY hides the one that names the host", async () => {
  const others = madeOf([..."*.:/[], 1f", "::", "192.0.2.0", "/33", "/999", "2001:db8::", "example"], 8);
  const hosts = fc.constantFrom("a.example", "192.0.2.1", "[2001:db8::1]");
  const property = fc.property(others, hosts, (entries, host) => {
    const variables = { http_proxy: "proxy.example", no_proxy: `${entries},${host}` };
    expect(
      proxyFor(new URL(`http://${host}`), { version: 2, variable: (name) => variables[name] ?? "" }),
    ).toBeUndefined();
  });
  await fc.assert(property, trials(1, 100));
});

test("the relay's variables survive in each code page, however the request is cut into pieces", async () => {
  const name = fc.stringMatching(/^[A-Z]{1,8}(\.\d)?$/);
  const cases = fc
    .constantFrom(...codePages)
    .chain((page) => fc.tuple(fc.constant(ebcdic(page)), fc.array(fc.tuple(name, madeOf(charactersOf(page))))));
  const property = fc.property(cases, fc.integer({ min: 1, max: 60 }), ([codec, entries], size) => {
    const [, length, list] = /^HLLX\((\d+):(\S*)\)$/.exec(writeAnswer(new Map(entries), codec));
    expect(list).toHaveLength(Number(length));
    const pieces = `${list}END`.match(new RegExp(`.{1,${size}}`, "g"));
    expect(readVariables(readEnvelope(Buffer.from(JSON.stringify({ ...pieces }))), codec)).toEqual(new Map(entries));
  });
  await fc.assert(property, trials(1, 30));
});

test("a damaged request of the relay is read or refused", async () => {
  const good = Buffer.from('{"version":"F1","user":"C1","secret":"s","1":"USERID=C1C2,a.0=F1,a","2":".1=,END"}');
  const property = fc.asyncProperty(damagedBytes(good), async (body) => {
    const variables = await unlessRefused(() => readVariables(readEnvelope(body), ebcdic("1047")));
    for (const name of variables?.keys() ?? []) expect(name).toMatch(/^[A-Z\d_.]+$/);
  });
  await fc.assert(property, trials(1, 100));
});
