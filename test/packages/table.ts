// Popular npm packages, each with a job for an exit to do. `job` is the body of an async function, in which `origin`
// is the test's server. What it returns must equal `gives`, which comes from Node or from the package's manual.
import { createHash, createHmac, generateKeyPairSync, sign, verify } from "node:crypto";
import { expect } from "vitest";

const secret = "a secret that is long enough for HS256";
const rsa = generateKeyPairSync("rsa", { modulusLength: 2048 });
const ec = generateKeyPairSync("ec", { namedCurve: "P-256" });
const quoted = JSON.stringify;

const encoded = (value) => Buffer.from(quoted(value)).toString("base64url");
const claims = `${encoded({ alg: "RS256" })}.${encoded({ sub: "WSER58" })}`;
const rsaToken = `${claims}.${sign("sha256", Buffer.from(claims), rsa.privateKey).toString("base64url")}`;

/** Matches a JSON Web Token whose signature `isValid` accepts. */
const signedToken = (isValid) =>
  expect.toSatisfy((token) => {
    const at = token.lastIndexOf(".");
    return isValid(Buffer.from(token.slice(0, at)), Buffer.from(token.slice(at + 1), "base64url"));
  });

/** AWS Signature Version 4 of `GET https://sqs.eu-west-1.amazonaws.com/` at the start of 2024. */
function awsSignature() {
  const sha256 = (text) => createHash("sha256").update(text).digest("hex");
  const [time, scope] = ["20240101T000000Z", "20240101/eu-west-1/sqs/aws4_request"];
  const request = `GET\n/\n\nhost:sqs.eu-west-1.amazonaws.com\nx-amz-date:${time}\n\nhost;x-amz-date\n${sha256("")}`;
  return [...scope.split("/"), `AWS4-HMAC-SHA256\n${time}\n${scope}\n${sha256(request)}`]
    .reduce((key, text) => createHmac("sha256", key).update(text).digest(), Buffer.from(`AWS4${secret}`))
    .toString("hex");
}

/** The test's server: `/busy/…` answers 429 the first time, `/keys` is a key set, and the rest describe the request. */
export function answerer() {
  const seen = new Set();
  return (response, { method, url, body }) => {
    if (url.startsWith("/busy/") && !seen.has(url)) {
      seen.add(url);
      return response.writeHead(429, { "retry-after": "0" }).end();
    }
    const answers = {
      "/keys": () => ({ keys: [rsa.publicKey.export({ format: "jwk" })] }),
      "/graphql": () => ({ data: { ticket: JSON.parse(body).variables } }),
    };
    response.writeHead(200, { "content-type": "application/json" });
    response.end(quoted(answers[url]?.() ?? { method, url, body }));
  };
}

export const packages = {
  zod: {
    imports: "{ z }",
    job: `return [z.url().safeParse("https://example.com/a").success, z.url().safeParse("example").success,
      z.base64().safeParse("aGk=").success];`,
    gives: [true, false, true],
  },
  valibot: {
    imports: "* as v",
    job: `const link = v.pipe(v.string(), v.url(), v.maxBytes(22));
      return ["https://example.com/é", "https://example.com/éé", "example"].map((text) => v.is(link, text));`,
    gives: [true, false, false],
  },
  uuid: {
    imports: "{ v4, v5, v7 }",
    job: `return [v4(), v7(), v5("www.example.com", v5.DNS)];`,
    gives: [
      expect.stringMatching(/^[\da-f-]{14}4[\da-f-]{21}$/),
      expect.stringMatching(/^[\da-f-]{14}7[\da-f-]{21}$/),
      "2ed6657d-e927-568b-95e1-2665a8aea6a2", // RFC 9562, appendix A.4
    ],
  },
  nanoid: { imports: "{ nanoid }", job: "return nanoid();", gives: expect.stringMatching(/^[\w-]{21}$/) },
  ulid: { imports: "{ ulid }", job: "return ulid();", gives: expect.stringMatching(/^[\dA-HJKMNP-TV-Z]{26}$/) },
  jose: {
    imports: "{ SignJWT, createRemoteJWKSet, importPKCS8, jwtVerify }",
    job: `const token = (alg, key) => new SignJWT({}).setProtectedHeader({ alg }).setIssuedAt().sign(key);
      const pem = ${quoted(ec.privateKey.export({ format: "pem", type: "pkcs8" }))};
      return [
        await token("HS256", new TextEncoder().encode(${quoted(secret)})),
        await token("ES256", await importPKCS8(pem, "ES256")),
        (await jwtVerify(${quoted(rsaToken)}, createRemoteJWKSet(new URL("/keys", origin)))).payload,
      ];`,
    gives: [
      signedToken((signed, signature) => createHmac("sha256", secret).update(signed).digest().equals(signature)),
      signedToken((signed, signature) =>
        verify("sha256", signed, { key: ec.publicKey, dsaEncoding: "ieee-p1363" }, signature),
      ),
      { sub: "WSER58" },
    ],
  },
  aws4fetch: {
    imports: "{ AwsClient }",
    job: `const client = new AwsClient({ accessKeyId: "AKID", secretAccessKey: ${quoted(secret)} });
      const signed = await client.sign("https://sqs.eu-west-1.amazonaws.com/", { aws: { datetime: "20240101T000000Z" } });
      return signed.headers.get("authorization").slice(-64);`,
    gives: awsSignature(),
  },
  ky: {
    imports: "ky",
    job: `return ky.put(origin + "/busy/ky", { json: { id: 7 }, searchParams: { q: "a b" } }).json();`,
    gives: { method: "PUT", url: "/busy/ky?q=a+b", body: '{"id":7}' },
  },
  "openapi-fetch": {
    imports: "createClient",
    job: `const params = { path: { key: "PAY 1" }, query: { notify: true } };
      return (await createClient({ baseUrl: origin }).POST("/tickets/{key}", { params, body: { done: true } })).data;`,
    gives: { method: "POST", url: "/tickets/PAY%201?notify=true", body: '{"done":true}' },
  },
  "graphql-request": {
    imports: "{ request }",
    job: `return request(origin + "/graphql", "query ($key: ID!) { ticket(key: $key) { key } }", { key: "PAY-1" });`,
    gives: { ticket: { key: "PAY-1" } },
  },
  hono: {
    imports: "{ Hono }",
    job: `const app = new Hono().post("/t/:key", async (c) => c.json([c.req.param("key"), await c.req.parseBody()], 201));
      const body = new FormData();
      body.set("note", "née");
      const response = await app.request("/t/PAY-1", { method: "POST", body });
      return [response.status, await response.json()];`,
    gives: [201, ["PAY-1", { note: "née" }]],
  },
  "p-retry": {
    imports: "pRetry",
    job: `return pRetry(async (attempt) => {
        if (!(await fetch(origin + "/busy/p-retry")).ok) throw new Error("busy");
        return attempt;
      }, { retries: 2, minTimeout: 5, randomize: true });`,
    gives: 2,
  },
  "p-timeout": {
    imports: "pTimeout",
    job: `return pTimeout(new Promise(() => {}), { milliseconds: 5 }).catch((error) => error.name);`,
    gives: "TimeoutError",
  },
  "p-limit": {
    imports: "pLimit",
    job: `const limit = pLimit(2);
      let most = 0;
      const get = async (path) => ((most = Math.max(most, limit.activeCount)), (await (await fetch(origin + path)).json()).url);
      return [await limit.map(["/a", "/b", "/c"], get), most];`,
    gives: [["/a", "/b", "/c"], 2],
  },
  "p-queue": {
    imports: "PQueue",
    job: `const queue = new PQueue({ interval: 5, intervalCap: 1, autoStart: false });
      const order = [];
      for (const priority of [1, 3, 2]) void queue.add(() => order.push(priority), { priority });
      await queue.start().onIdle();
      return order;`,
    gives: [3, 2, 1],
  },
  "lodash-es": {
    imports: "{ debounce, groupBy }",
    job: `const last = await new Promise((resolve) => [1, 2, 3].forEach(debounce(resolve, 5)));
      return [last, groupBy(["ACTP1", "PAYR1", "ACTP2"], (name) => name.slice(0, 4))];`,
    gives: [3, { ACTP: ["ACTP1", "ACTP2"], PAYR: ["PAYR1"] }],
  },
  "date-fns": {
    imports: "{ addBusinessDays, format, isPast, parse }",
    job: `const friday = parse("20240105", "yyyyMMdd", new Date());
      return [format(addBusinessDays(friday, 1), "EEEE d MMMM"), isPast(friday)];`,
    gives: ["Monday 8 January", true],
  },
  "query-string": {
    imports: "queryString",
    job: `return queryString.stringifyUrl({ url: "https://example.com/?b=1", query: { a: ["x y", "é"] } });`,
    gives: "https://example.com/?a=x%20y&a=%C3%A9&b=1",
  },
  papaparse: {
    imports: "Papa",
    job: `return Papa.parse('appl,owner\\r\\nACTP,"Pay, East"', { header: true }).data;`,
    gives: [{ appl: "ACTP", owner: "Pay, East" }],
  },
  yaml: { imports: "{ parse }", job: `return parse("freeze: [NO, 12]");`, gives: { freeze: ["NO", 12] } },
  semver: {
    imports: "semver",
    job: `return semver.maxSatisfying(["8.2.7", "8.3.1", "9.0.0"], "^8.2");`,
    gives: "8.3.1",
  },
  "fast-xml-parser": {
    imports: "{ XMLParser }",
    job: `return new XMLParser().parse("<result><applName>A&amp;B</applName></result>");`,
    gives: { result: { applName: "A&B" } },
  },
};
