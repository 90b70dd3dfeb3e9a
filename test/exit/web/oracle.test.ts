// The web's globals in a real enclave, compared with Node's on seeded random inputs.
import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { madeOf } from "../../properties/support.ts";
import { sharedHost } from "../runtime/support.ts";
import { makers, probes } from "./probes.js";

const oneOf = fc.constantFrom;
const list = (item, maxLength = 10) => fc.array(item, { maxLength, size: "max" });
const urlText = madeOf(
  [..."/\\?#@:.[] \t%&=+'\"<{aZ09ü例😀\ud800", "..", "%2e", "%41", "%ff", "::1", "0x7f", "443"],
  8,
);
const host = oneOf("", "example.com", "EXAMPLE.com:80", "bücher.example", "faß.de", "10.1", "[0:0::1]", "u:p@h");
const url = fc.tuple(oneOf("", "http://", "HTTPS://", "ws:", "file:///", "mailto:", "zmf://"), host, urlText);
const queryText = madeOf([..."ab&=+ ?é😀", "%20", "%C3%A9"], 8);
const bytes = [[0x41], [0], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xc3], [0xa9], [0xf0, 0x9f], [0x98, 0x80], [0xd8]];

const inputs = {
  URL: fc.tuple(
    url.map((parts) => parts.join("")),
    oneOf(null, "https://example.com/a/b?c#d"),
  ),
  "URL's setters": list(
    fc.oneof(
      fc.tuple(oneOf("username", "password", "pathname", "search", "hash", "href"), urlText),
      fc.tuple(oneOf("host", "hostname"), host),
      fc.tuple(oneOf("port", "protocol"), oneOf("", "80", "443", "70000", "http", "wss:", "zmf")),
    ),
    4,
  ),
  URLSearchParams: fc.tuple(
    fc.oneof(queryText, list(fc.tuple(queryText, queryText), 3), fc.dictionary(oneOf("a", "b", "é"), queryText)),
    list(
      fc.tuple(oneOf("append", "set", "delete", "get", "getAll", "has", "sort"), oneOf("a", "b", "é"), queryText),
      5,
    ),
  ),
  TextEncoder: fc.tuple(madeOf([..."a\0é€😀", "\ud800", "\udc00"]), fc.nat(20)),
  TextDecoder: fc.tuple(
    oneOf("utf-8", " UTF8", "utf-16le", "utf-16be", "latin1", "iso-8859-15", "ebcdic"),
    fc.record({ fatal: fc.boolean(), ignoreBOM: fc.boolean() }),
    list(oneOf(...bytes), 6),
  ),
  "atob and btoa": fc.oneof(madeOf([..."AZaz09+/= \n"], 9), madeOf([..."a-\0ÿ€"], 9)),
  structuredClone: list(fc.tuple(oneOf(...Object.keys(makers)), fc.nat(3)), 6),
  "structuredClone's transfer": fc.nat(2),
  DOMException: fc.oneof(
    list(oneOf("", "AbortError", "TimeoutError", "DataCloneError", "NotFoundError", "Other", 7), 2),
    fc.constant(["why", { name: "SyntaxError", cause: 1 }]),
  ),
  EventTarget: list(fc.tuple(oneOf("add", "add", "remove", "send"), oneOf("a", "b"), fc.nat(3), fc.boolean()), 20),
  AbortSignal: list(fc.tuple(oneOf("abort", "any", "onabort", "listen"), fc.nat(5), fc.nat(5))),
  queueMicrotask: list(fc.boolean()),
};

const samples = JSON.stringify(
  await Promise.all(Object.values(inputs).map((input) => fc.sample(input, { seed: 20_240_611, numRuns: 400 }))),
);
const names = Object.keys(inputs);

const project = sharedHost({
  "hllx.yaml": "exits: { PCRE00XM: main.js }\nlimits: { cpuMs: 20000, wallMs: 50000 }",
  "probes.js": readFileSync(new URL("probes.js", import.meta.url)),
  "main.js": `import { probes } from "./probes.js";
    export default async ({ userid }) => {
      const n = userid.slice(1);
      for (const input of JSON.parse(${JSON.stringify(samples)})[n]) {
        console.log(JSON.stringify([input, await probes[${JSON.stringify(names)}[n]](input)]));
      }
    };`,
});

const inNode = {
  ...probes,
  // Given chunks, Node drops a byte order mark that is not at the start. So it gets the same bytes in one piece.
  TextDecoder: ([label, options, chunks]) => probes.TextDecoder([label, options, [chunks.flat()]]),
};

test.each(names)("%s agrees with Node", async (name) => {
  const n = names.indexOf(name);
  const expected = [];
  for (const input of JSON.parse(samples)[n]) expected.push(JSON.stringify([input, await inNode[name](input)]));
  const { failure, warnings, output } = await project.host.call("PCRE00XM", {}, { userid: `U${n}` });
  expect({ failure, warnings }).toEqual({ warnings: [] });
  expected.forEach((line, index) => expect(output[index]).toBe(line));
});
