import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { serveLivePage } from "../../../src/trace/view/live.ts";
import { plainCall } from "../../support/view-calls.ts";

async function serve(options) {
  const page = await serveLivePage({ viewed: async (call) => call, ...options });
  onTestFinished(page.close);
  async function get(path, options) {
    const [response] = await once(request(new URL(path, page.url), options).end(), "response");
    return { status: response.statusCode, body: await text(response) };
  }
  return { page, get };
}

test("only a request with the secret path, from the page itself, is answered", async () => {
  const { page, get } = await serve();
  page.add(plainCall(1));
  expect(page.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{32}\/$/);
  const replies = await Promise.all([
    get("calls/0"),
    get("/"),
    get(`/${"0".repeat(32)}/calls/0`),
    get("calls/0", { headers: { host: "127.0.0.1.example.com" } }),
    get("calls/0", { headers: { origin: "https://example.com" } }),
    get("calls/0", { method: "POST" }),
  ]);
  expect(replies.map(({ status }) => status)).toEqual([200, 403, 403, 403, 403, 405]);
});

test("the oldest calls leave, and the others keep their numbers", async () => {
  const { page, get } = await serve({ maxCalls: 2 });
  for (const number of [1, 2, 3]) page.add(plainCall(number));
  const read = async (path) => JSON.parse((await get(path)).body);
  expect(await read("rows/2")).toMatchObject({ first: 1, next: 3, rows: [{ reference: "TRC00001:3" }] });
  expect(await read("calls/1")).toEqual(plainCall(2));
  expect((await get("calls/0")).status).toBe(404);
});

test("a port that is taken is named", async () => {
  const port = Number(new URL((await serve()).page.url).port);
  await expect(serve({ port })).rejects.toThrow(`cannot be served on port ${port}`);
});
