// The printed exec runs in our REXX engine as the mainframe, against a server on loopback.
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { areaNames } from "../../../src/areas/layouts.ts";
import { pointsOf } from "../../../src/areas/points.ts";
import { userFieldsOf } from "../../../src/areas/user-fields.ts";
import { relayFor } from "../../../src/cli/commands/relay/run.ts";
import { charactersOf } from "../../../src/common/code-pages.ts";
import { openHost } from "../../../src/host/host.ts";
import { writeFiles } from "../../support/project.ts";
import { serverOn } from "../../support/server.ts";
import { trials } from "../../support/trials.ts";
import { rawClient, until } from "../support.ts";

const codePage = "273";
const layouts = {
  PCRE: {
    fields: { costCenter: 6, requestorName: { le: "PCRTRQNM" } },
    chains: { reviewers: { le: "PCRTVB9", fields: { reviewer: 8, role: 12 } } },
  },
};
const points = areaNames.map((area) => pointsOf(area).find(({ kind }) => kind === "service") ?? pointsOf(area)[0]);

/** Tells the peer who called, and does what the peer answers. */
const obedient = (area) => `import { defineExit } from "hllx/exit";
export default defineExit("${area}", async ({ data, userid, origin, http, settings }) => {
  const order = (await http.post(settings.orders, { json: { userid, origin } })).json();
  if (order.throws) throw new Error(order.throws);
  for (const [name, value] of Object.entries(order.data ?? {})) {
    if (Array.isArray(value)) {
      data[name].clear();
      for (const block of value) data[name].append(block);
    } else data[name] = value;
  }
  return order.verdict;
});`;

let server, mainframe, dir, peer, order, seen, peerAnswer;

beforeAll(async () => {
  peer = createServer(async (request, response) => {
    seen = Buffer.concat(await request.toArray()).toString();
    if (request.url === "/orders") response.setHeader("content-type", "application/json").end(JSON.stringify(order));
    else if (peerAnswer) response.writeHead(peerAnswer[0]).end(peerAnswer[1]);
    else response.destroy();
  });
  await new Promise((resolve) => peer.listen(0, "127.0.0.1", resolve));
  const peerUrl = `http://127.0.0.1:${peer.address().port}`;
  const exitOf = (area) => ({ module: `${area}.ts`, allow: { http: [peerUrl] } });
  server = await serverOn(
    {
      "hllx.yaml": JSON.stringify({
        codePage,
        layouts,
        settings: { orders: `${peerUrl}/orders` },
        exits: {
          ...Object.fromEntries(points.map(({ name, area }) => [name, exitOf(area)])),
          PCRE0101: exitOf("PCRE"),
          PCRE0107: { ...exitOf("PCRE"), observe: true },
        },
        security: { $CHGMAN: { "HLLX.SURROGAT.W*": { update: ["RELAY"] } } },
      }),
      ...Object.fromEntries(areaNames.map((area) => [`${area}.ts`, obedient(area)])),
    },
    { userids: ["RELAY"], limits: { bytesBeforeLogin: 300_000 } },
  );

  const lenient = { ifUnreachable: "proceed" };
  const relays = {
    ...Object.fromEntries(points.map(({ name }) => [name, {}])),
    PCRE0101: lenient,
    PCRE0102: { ...lenient, secretDataset: "HLLX.SECRETS(OLD)" },
    PCRE0103: { ...lenient, secretDataset: "HLLX.MISSING" },
    PCRE0104: { url: `${peerUrl}/${"long/".repeat(30)}` },
    PCRE0105: { ...lenient, url: peerUrl },
    PCRE0106: lenient,
  };
  const usual = { url: server.url, user: "relay", secretDataset: "hllx.secrets(now)", timeout: "30" };
  const execOf = (name) => relayFor(name, { ...usual, ...relays[name] }, server.host.config.layouts);
  const allow = { http: [server.url, peerUrl], datasets: { read: ["HLLX.*"] } };
  dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
  writeFiles(dir, {
    "hllx.yaml": JSON.stringify({
      codePage,
      layouts,
      exits: Object.fromEntries(Object.keys(relays).map((name) => [name, { module: `${name}.rexx`, allow }])),
      zmf: { site: "site.yaml" },
    }),
    "site.yaml": JSON.stringify({
      datasets: { "HLLX.SECRETS": { members: { NOW: `${server.secrets.RELAY}  00000100`, OLD: "hllx_old" } } },
    }),
    ...Object.fromEntries(Object.keys(relays).map((name) => [`${name}.rexx`, execOf(name)])),
    "PCRE0106.rexx": execOf("PCRE0106").replace("call syscalls", "call missing"),
  });
  mainframe = await openHost({ dir });
}, 60_000);

afterAll(async () => {
  await Promise.all([mainframe.close(), server.close()]);
  peer.close();
  rmSync(dir, { recursive: true, force: true });
});

const call = (point, data = {}, userid = "WSER58") => mainframe.call(point, data, { userid });

const textOf = (length) =>
  fc.string({ unit: fc.constantFrom(...charactersOf(codePage)), maxLength: length, size: "max" });
const valuesOf = (fields, map) => Object.fromEntries(Object.entries(fields).map(([name, each]) => [name, map(each)]));
const examples = { date: "20270115", time: "083000", number: "7" };
const fieldOf = ({ length, format }) => (format ? fc.constantFrom("", examples[format]) : textOf(length));

function dataOf(layout, { writable }) {
  const usable = (all) => Object.fromEntries(Object.entries(all).filter(([, each]) => !writable || !each.readOnly));
  const chainOf = ({ fields }) => fc.array(fc.record(valuesOf(fields, fieldOf)), { maxLength: 3 });
  const fields = valuesOf(usable({ ...layout.fields, ...userFieldsOf(layout) }), fieldOf);
  return fc.record({ ...fields, ...valuesOf(usable(layout.chains), chainOf) }, { requiredKeys: [] });
}

function caseAt({ name, area, kind }) {
  const layout = server.host.config.layouts[area];
  const origin = fc.constantFrom("SPF", "ZDD", "ECL", ...(kind === "service" ? ["XML"] : []));
  const cursorField = fc.constantFrom(...Object.keys(layout.fields));
  const verdict = { proceed: fc.boolean(), shortMsg: textOf(24), longMsg: textOf(128), dataLocked: fc.boolean() };
  return fc.record({
    point: fc.constant(name),
    data: dataOf(layout, { writable: false }),
    who: fc.record({ userid: fc.constantFrom("WSER58", "W$#@1"), origin }),
    order: fc.record({
      data: fc.option(dataOf(layout, { writable: true })),
      verdict: fc.record({ ...verdict, cursorField }, { requiredKeys: [] }),
    }),
  });
}

test("in every area, a relayed call gives the result of a direct one", { timeout: 120_000 }, async () => {
  const property = fc.asyncProperty(fc.tuple(...points.map(caseAt)), async (cases) => {
    for (const { point, data, who, ...given } of cases) {
      order = given.order;
      const direct = await server.host.call(point, data, who);
      expect(direct.outcome).toBe(order.verdict.proceed === false ? "refused" : "proceed");
      seen = "";
      expect(await mainframe.call(point, data, who)).toEqual(direct);
      expect(JSON.parse(seen)).toEqual(who);
    }
  });
  await fc.assert(property, { ...trials(16, 2), endOnFailure: true });
});

describe("a relay that proceeds when hllx is unreachable still refuses", () => {
  test.each([
    ["a failed exit", "PCRE0101", { throws: "No ticket" }, /^EXIT_THREW: PCRE.ts:4.*No ticket/],
    ["data that the code page lacks", "PCRE0101", { data: { packageDesc: ["5 €"] } }, /packageDesc.1 has U\+20AC/],
    ["a wrong secret", "PCRE0102", {}, /^NOT_AUTHENTICATED/],
    ["a missing secret", "PCRE0103", {}, /^Cannot read the secret from HLLX.MISSING/],
    ["a REXX error in a procedure", "PCRE0106", {}, /^REXX error 43 in line \d+/],
    ["a user that it may not act for", "PCRE0101", {}, /HLLX.SURROGAT.OTHER/, "OTHER"],
  ])("%s", async (_, point, given, longMsg, userid = "WSER58") => {
    order = given;
    const refused = { outcome: "refused", dataChanged: false, longMsg: expect.stringMatching(longMsg) };
    expect(await call(point, {}, userid)).toMatchObject(refused);
  });

  test("an answer that was cut short, and sets nothing from it", async () => {
    peerAnswer = [409, "HLLX(40:proceed=E8C5E2,applName=C1"];
    const result = await call("PCRE0105");
    expect(result).toMatchObject({ outcome: "refused", longMsg: "The answer from hllx is damaged." });
  });
});

test("the flag decides when nothing answers, a proxy answers, or the host cannot run exits", async () => {
  for (peerAnswer of [undefined, [502, "<h1>Bad Gateway (proxy)</h1>"]]) {
    expect(await call("PCRE0104")).toMatchObject({ outcome: "refused", longMsg: expect.stringMatching(/unreachable/) });
    expect(await call("PCRE0105")).toMatchObject({
      outcome: "proceed",
      output: [expect.stringMatching(/unreachable/)],
    });
  }
  order = { verdict: { proceed: false } };
  await server.host.command("DETACH");
  const outcomes = [(await call("PCRE00XM")).outcome, (await call("PCRE0101")).outcome];
  await server.host.command("ATTACH");
  expect(outcomes).toEqual(["refused", "proceed"]);
});

test("a message shows a question mark for a character that the code page lacks", async () => {
  order = { verdict: { shortMsg: "Größe 😀" } };
  expect(await call("PCRE0101")).toMatchObject({ outcome: "proceed", shortMsg: "Größe ?" });
});

test("the secret is in no trace or log at either end", async () => {
  order = {};
  await Promise.all([mainframe.command("HT,Y"), server.host.command("HT,Y")]);
  const { trace } = await call("PCRE0101");
  await Promise.all([mainframe.command("HT,N"), server.host.command("HT,N")]);
  expect(trace).toBeDefined();
  for (const folder of [join(dir, "trace"), join(server.dir, "trace")]) {
    const files = readdirSync(folder, { withFileTypes: true }).filter((file) => file.isFile());
    const written = files.map(({ name }) => readFileSync(join(folder, name), "utf8")).join("");
    expect(written).toContain("PCRE0101");
    expect(written).not.toContain(server.secrets.RELAY.slice(5));
  }
});

describe("the request", () => {
  // RELAY and WSER58 in EBCDIC.
  const bodyOf = (data, version = "F1") =>
    JSON.stringify({ version, user: "D9C5D3C1E8", 2: `userid=E6E2C5D9F5F8,${data}`, secret: server.secrets.RELAY });
  const post = (body) => server.request("/relay/PCRE0101", { as: null, method: "POST", body });

  test("is read whatever became of its braces, and is answered under the names that it used", async () => {
    order = { data: { requestorName: "A" } };
    const response = await post(`ä${bodyOf("PCRTRQNM=C2,gone=C1,END").slice(1, -1)}ü`);
    expect([response.status, await response.text()]).toEqual([
      409,
      "HLLX(46:proceed=E8C5E2,dataChanged=E8C5E2,PCRTRQNM=C1,)",
    ]);
  });

  test("is refused if it is cut short, damaged, too long for a field, or of another version", async () => {
    const wrong = ["applName=C1,", "applName=C,END", "applName=C1C1C1C1C1,END", "siteInfo.0=F5F0F0F0F1,END"];
    for (const body of [...wrong.map((data) => bodyOf(data)), bodyOf("END", "F2")]) {
      const response = await post(body);
      expect([response.status, await response.text()]).toEqual([400, expect.stringContaining("proceed=D5D6,")]);
    }
  });

  test("proceeds with a value that is too long, if the point's exit is only observed", async () => {
    const body = bodyOf("applName=C1C1C1C1C1,END");
    const response = await server.request("/relay/PCRE0107", { as: null, method: "POST", body });
    expect([response.status, await response.text()]).toEqual([200, ""]);
  });

  test("gets an answer that the exec can read, whatever it holds", async () => {
    order = {};
    const piece = fc.constantFrom(
      "applName",
      "siteInfo.0",
      "siteName.1",
      "=",
      ",",
      "C1",
      "F2",
      "END",
      '"',
      "__proto__",
    );
    const property = fc.asyncProperty(fc.array(piece), fc.boolean(), async (pieces, whole) => {
      const response = await post(bodyOf(pieces.join("") + (whole ? ",END" : "")));
      expect(`${response.status} ${await response.text()}`).toMatch(/^(?:200 |400 HLLX\(\d+:(?:\w+=[\dA-F]+,)+\))$/);
    });
    await fc.assert(property, trials(17, 30));
  });

  test("has a limit of its own before the login, which other routes do not feel", async () => {
    const start = "POST /relay/PCRE0101 HTTP/1.1\r\nHost: localhost\r\nContent-Length: 300000\r\n";
    const { socket } = await rawClient(server, `${start}Expect: 100-continue\r\n\r\n`);
    await once(socket, "data");
    expect((await post(bodyOf("END"))).status).toBe(503);
    expect((await server.request("/exits/PCRE0101", { json: {} })).status).toBe(200);
    socket.destroy();
    await until(async () => (await post(bodyOf("END"))).status === 200);
  });
});
