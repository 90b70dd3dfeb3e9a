import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { hashOf, newSecret } from "../../src/server/secrets.ts";
import { basic, serverOn } from "../support/server.ts";

let server;
beforeAll(async () => {
  const files = {
    "hllx.yaml": "zmf: { site: site.yaml }\nsecurity: { $CHGMAN: { PAYR: { read: [ANNA] } } }",
    "site.yaml": "PARMS APL LIST: [{ applName: PAYR }]",
  };
  server = await serverOn(files, { userids: ["ANNA", "BERT", "CARL"], limits: { sessionsPerUser: 2 } });
});
afterAll(() => server.close());
afterEach(() => void vi.restoreAllMocks());

const logon = async (as = "ANNA") =>
  (await server.request("/zmfrest/logon", { as })).headers.get("set-cookie").split(";")[0];

async function get(cookie, path = "/zmfrest/parameters/appl?applName=PAYR", headers = {}) {
  const response = await server.request(path, { as: null, headers: { cookie, ...headers } });
  return { status: response.status, ...(await response.json()) };
}

test("after logon the cookie alone is the user, until logoff", async () => {
  const response = await server.request("/zmfrest/logon");
  expect(response.headers.get("set-cookie")).toMatch(/^JSESSIONID=\w{64}; Path=\/zmfrest; HttpOnly; SameSite=Strict$/);
  const cookie = await logon();
  expect(await get(`a=1; JSESSIONID=other; ${cookie}`)).toMatchObject({ result: [{ applName: "PAYR" }] });
  expect((await get(await logon("BERT"))).message).toContain("BERT has no READ access");
  expect(await get(cookie, "/zmfrest/logoff")).toMatchObject({ returnCode: "00" });
  expect(await get(cookie)).toMatchObject({ status: 401, error: { message: expect.stringContaining("has ended") } });
});

test("the cookie passes the guards that Basic does, and opens only /zmfrest", async () => {
  const cookie = await logon();
  expect((await get(cookie, undefined, { origin: "https://example.com" })).error.code).toBe("CROSS_ORIGIN");
  expect((await get(cookie, undefined, { authorization: basic("ANNA", "wrong") })).status).toBe(401);
  for (const path of ["/metrics", "/openapi.json", "/zmfrest/logon"])
    expect((await get(cookie, path)).status).toBe(401);
  expect((await get(cookie, "/zmfrest/no/such")).error.message).toContain("/zmfrest/list");
});

test("a new secret ends a user's sessions, and so does a revocation", async () => {
  const first = await logon("CARL");
  await server.users.add("CARL", hashOf((server.secrets.CARL = newSecret())));
  expect((await get(first)).status).toBe(401);
  const second = await logon("CARL");
  expect((await get(second)).status).toBe(200);
  await server.users.revoke("CARL");
  expect((await get(second)).status).toBe(401);
});

test("a session ends after 30 idle minutes, and after 12 hours however busy", async () => {
  const [idle, busy] = [await logon(), await logon()];
  const now = performance.now.bind(performance);
  let minutes = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now() + minutes * 60_000);
  for (minutes = 29; minutes < 720; minutes += 29) {
    expect((await get(busy)).status).toBe(200);
    if (minutes === 58) expect((await get(idle)).status).toBe(401);
  }
  expect((await get(busy)).status).toBe(401);
});

test("past the limit, the user's least recently used session ends, and nobody else's", async () => {
  const [other, first, second] = [await logon("BERT"), await logon(), await logon()];
  await get(first);
  const third = await logon();
  const answers = await Promise.all([other, first, second, third].map((cookie) => get(cookie)));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 401, 200]);
});

test("list names each service with its method and path", async () => {
  const { result } = await get(await logon(), "/zmfrest/list");
  expect(result).toContainEqual({ service: "PACKAGE SERVICE FREEZE", method: "PUT", path: "package/freeze" });
});
