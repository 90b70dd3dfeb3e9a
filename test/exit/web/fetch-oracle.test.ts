// fetch and its classes in a real enclave, compared with Node's on seeded random inputs.
import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { madeOf } from "../../properties/support.ts";
import { httpServer } from "../../support/http-server.ts";
import { sharedHost } from "../runtime/support.ts";
import { probe } from "./fetch-probes.js";

// The path is the status. Any other status than a redirect's comes with the request's own body.
const server = await httpServer((response, { method, url, headers }, bytes) => {
  const type = headers["content-type"] ?? "application/octet-stream";
  const head = { "content-type": type, "x-method": method, "set-cookie": ["a=1, 2", "b=3"], location: "/200" };
  response.writeHead(Number(url.slice(1)), head).end(bytes);
});
afterAll(server.close);

const oneOf = fc.constantFrom;
const list = (item, maxLength) => fc.array(item, { maxLength, size: "max" });
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const text = madeOf([...'aZ &="\r\n-é😀\ud800'], 6);
const bytes = list(oneOf(0, 10, 13, 45, 65, 0xc3, 0xa9, 0xff), 6);
const bodyOf = (...kinds) => fc.tuple(oneOf(...kinds), text, bytes);
const wholeKinds = ["none", "text", "json", "buffer", "view", "blob", "query", "form"];
const body = bodyOf(...wholeKinds, "stream");
const header = fc.tuple(
  oneOf("a", "A", "b", "Set-Cookie", "set-cookie", "cookie", "constructor", "b", "a b"),
  oneOf("1", " 2\t", "", "é", "x, y", "3\n", 4, null, "5", "6", "a\nb", "€"),
);
const headers = oneOf({}, { "X-A": "1" }, [["Content-Type", "text/html"]]);
const reader = oneOf("text", "json", "bytes", "arrayBuffer", "blob", "formData");
const steps = list(fc.oneof(reader, oneOf("clone", "body")), 3);
const redirect = oneOf("follow", "manual", "error");

const inputs = {
  Headers: fc.tuple(
    fc.oneof(list(header, 3), list(header, 3).map(Object.fromEntries), oneOf([["a"]], ["ab"], null)),
    list(
      fc
        .tuple(oneOf("append", "append", "set", "delete", "get", "has", "getSetCookie", "keys", "values"), header)
        .map((step) => step.flat()),
      8,
    ),
  ),
  FormData: list(
    fc.tuple(
      oneOf("append", "append", "set", "delete", "get", "getAll", "has", "keys"),
      oneOf("a", "b", "\ud800"),
      bodyOf("text", "blob", "none"),
      list(text, 1),
    ),
    8,
  ),
  Blob: fc.tuple(
    list(bodyOf("text", "buffer", "view", "blob", "none"), 3),
    oneOf("", "Text/Plain", "é"),
    list(fc.integer({ min: -9, max: 9 }), 2),
  ),
  Request: fc.tuple(
    oneOf(
      "https://example.com",
      "HTTP://Example.com:80/a b?c#d",
      "https://example.com/é",
      "/a",
      "https://u:p@example.com",
    ),
    fc.record({ method: oneOf("post", "PUT", "PATCH", "delete", "GET", "TRACE"), headers, redirect }),
    body,
    fc.boolean(),
    steps,
  ),
  Response: fc.tuple(
    oneOf("new", "new", "new", "json", "redirect", "error"),
    some({ status: oneOf(200, 204, 301, 404, 199, 600), statusText: oneOf("Fine", "é", "a\n"), headers }),
    body,
    steps,
  ),
  streams: fc.tuple(list(fc.nat(9), 6), fc.nat(9), fc.integer({ min: 1, max: 3 })),
  fetch: fc.tuple(
    oneOf(200, 200, 201, 204, 302, 303, 307, 404).map((status) => `${server.origin}/${status}#part`),
    fc.record({ method: oneOf("POST", "put", "DELETE", "POST", "GET", "HEAD"), redirect }),
    bodyOf(...wholeKinds),
    reader,
  ),
};

const samples = JSON.stringify(
  await Promise.all(
    Object.entries(inputs).map(async ([name, input]) => [
      name,
      await fc.sample(input, { seed: 7231, numRuns: name === "fetch" ? 120 : 250 }),
    ]),
  ),
);

const project = sharedHost({
  "hllx.yaml": `exits: { PCRE00XM: { module: main.js, allow: { http: "${server.origin}" } } }
limits: { cpuMs: 20000, wallMs: 50000 }`,
  "probes.js": readFileSync(new URL("fetch-probes.js", import.meta.url)),
  "main.js": `import { probe } from "./probes.js";
    export default async ({ userid }) => {
      const [name, inputs] = JSON.parse(${JSON.stringify(samples)})[userid.slice(1)];
      for (const input of inputs) console.log(await probe(name, input));
    };`,
});

test.for(Object.keys(inputs))("%s agrees with Node", async (name) => {
  const n = Object.keys(inputs).indexOf(name);
  const { failure, warnings, output } = await project.host.call("PCRE00XM", {}, { userid: `U${n}` });
  expect({ failure, warnings }).toEqual({ warnings: [] });
  for (const [at, input] of JSON.parse(samples)[n][1].entries()) expect(output[at]).toBe(await probe(name, input));
});
