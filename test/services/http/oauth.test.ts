import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { httpService } from "../../../src/services/http/service.ts";
import { outerContext } from "../../../src/services/service.ts";
import { httpServer } from "../../support/http-server.ts";
import { exit, hostOn } from "../../support/project.ts";

const secret = "s3cr+t/Wm=4:tR";
const tokenOf = (number) => `Tk${number}-9fQ2xLp0`;
let login, api, issue, answer;

beforeEach(async () => {
  issue = (response) =>
    response.end(JSON.stringify({ access_token: tokenOf(login.requests.length), expires_in: 3600 }));
  answer = (response) => response.end();
  login = await httpServer((...args) => issue(...args));
  api = await httpServer((...args) => answer(...args));
  return () => Promise.all([login.close(), api.close()]);
});

function open(oauth = {}) {
  const settings = httpService.settings.parse({
    [api.origin]: {
      oauth: { tokenUrl: `${login.origin}/token`, clientId: "hllx", clientSecret: "${SECRET}", ...oauth },
    },
  });
  const { operations } = httpService.open({ variable: (name) => (name === "SECRET" ? secret : "") }, settings);
  const allow = { http: [api.origin, login.origin] };
  return (options = {}, signal = new AbortController().signal) =>
    operations["http.request"].run(
      ["POST", api.origin, options],
      outerContext({ userid: "U", origin: "test", allow, signal }),
    );
}

const sentTokens = () => api.requests.map(({ headers }) => headers.authorization);
const bearers = (...numbers) => numbers.map((number) => `Bearer ${tokenOf(number)}`);

test("concurrent calls share one token request, which the first caller's end does not stop", async () => {
  const send = open({ scope: "read write" });
  const first = new AbortController();
  const ended = expect(send({}, first.signal)).rejects.toThrow();
  const others = Promise.all([send(), send(), send()]);
  first.abort();
  await Promise.all([ended, others]);
  await send();
  expect(sentTokens()).toEqual(bearers(1, 1, 1, 1));
  expect(login.requests).toMatchObject([
    {
      method: "POST",
      body: "grant_type=client_credentials&scope=read+write",
      headers: { authorization: `Basic ${btoa("hllx:s3cr%2Bt%2FWm%3D4%3AtR")}` },
    },
  ]);
});

test("clientAuth: body sends the secret in the form", async () => {
  await open({ clientAuth: "body" })();
  const [{ body, headers }] = login.requests;
  expect(Object.fromEntries(new URLSearchParams(body))).toMatchObject({ client_id: "hllx", client_secret: secret });
  expect(headers.authorization).toBeUndefined();
});

test("a token is renewed a minute before it expires", async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: 0 });
  onTestFinished(() => vi.useRealTimers());
  const send = open();
  for (const seconds of [0, 3539, 3541]) {
    vi.setSystemTime(seconds * 1000);
    await send();
  }
  expect(sentTokens()).toEqual(bearers(1, 1, 2));
});

test("a 401 is tried once more, with one new token for all who got it", async () => {
  const send = open();
  answer = (response, { headers, body }) =>
    response.writeHead(headers.authorization.includes("Tk1") ? 401 : 200).end(body);
  expect(await Promise.all([send({ body: "a" }), send({ body: "b" })])).toMatchObject([{ text: "a" }, { text: "b" }]);
  expect(login.requests).toHaveLength(2);
  answer = (response) => response.writeHead(401).end(`${tokenOf(1)} ${tokenOf(3)}`);
  expect(await send()).toMatchObject({ status: 401, text: "[secret] [secret]" });
  expect(sentTokens().slice(4)).toEqual(bearers(2, 3));
});

test("a redirect to another origin does not take the token along", async () => {
  answer = (response) => response.writeHead(307, { location: `${login.origin}/other` }).end();
  await open()();
  expect(login.requests[1].url).toBe("/other");
  expect(login.requests[1].headers.authorization).toBeUndefined();
});

test.each([
  [
    401,
    JSON.stringify({ error: "invalid_client", error_description: secret }),
    "it answered with status 401 (invalid_client).",
  ],
  [307, "", "it answered with status 307."],
  [200, `access_token=${tokenOf(1)}`, "its answer has no usable access_token."],
  [200, '{"access_token":"a\\nb"}', "its answer has no usable access_token."],
  [200, '{"access_token":"a","token_type":"mac"}', "its token_type is not Bearer."],
])("the token server's answer %i %s is an error, which is not kept", async (status, body, cause) => {
  const [send, working] = [open(), issue];
  issue = (response) => response.writeHead(status, { location: api.origin }).end(body);
  await expect(send()).rejects.toMatchObject({
    rc: 8,
    message: `${login.origin} gave no OAuth token for ${api.origin}: ${cause}`,
  });
  issue = working;
  await send();
  expect(sentTokens()).toEqual(bearers(2));
});

test("a secret must come from a variable that is set", async () => {
  expect(() => open({ clientSecret: "hunter2" })).toThrow(/^(?![^]*hunter2)[^]*clientSecret takes its secret from/);
  await expect(open({ clientSecret: "${OTHER}" })()).rejects.toThrow("variable OTHER, which is not set");
});

test("neither the secret nor the token reaches the exit or the trace, even from a binary echo", async () => {
  vi.stubEnv("HLLX_TEST_SECRET", secret);
  onTestFinished(() => vi.unstubAllEnvs());
  answer = (response, { headers }) => response.end(Buffer.from(`\xff${headers.authorization} ${secret}`, "latin1"));
  const { host, dir } = await hostOn({
    "a.ts": exit(`const reply = await call.http.get("${api.origin}"); console.log(reply.bytes()[0], reply.text);`),
    "hllx.yaml": `exits:
  PCRE00XM: { module: a.ts, allow: { http: "${api.origin}" } }
http:
  ${api.origin}:
    oauth: { tokenUrl: "${login.origin}", clientId: hllx, clientSecret: "\${HLLX_TEST_SECRET}" }`,
  });
  await host.command("HT,Y,EXIT=PCRE*,USER=*");
  expect(await host.call("PCRE00XM", {})).toMatchObject({ output: ["255 \uFFFDBearer [secret] [secret]"] });
  await host.close();
  const files = readdirSync(join(dir, "trace"), { recursive: true, withFileTypes: true }).filter((file) =>
    file.isFile(),
  );
  const traced = files.map((file) => readFileSync(join(file.parentPath, file.name), "utf8")).join();
  expect(traced).toContain(btoa("\xffBearer [secret] [secret]"));
  for (const hidden of [secret, tokenOf(1)]) expect(traced).not.toContain(hidden);
});
