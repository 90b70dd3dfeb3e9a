import { expect, test } from "vitest";
import { exit, hostOn } from "../../support/project.ts";
import { message } from "./support.ts";

const files = (globals = "{}") => ({
  "hllx.yaml": `exits: { PCRE00XM: exit.ts }
zmf: { site: site.yaml }
security:
  $CHGMAN:
    PAY: { read: [QA*], update: [BOSS] }
    HLLX.VPOOL: { update: [BOSS] }
  OTHER:
    "*": { read: [GUEST] }
`,
  "site.yaml": `PARMS GBL LIST: ${globals}
PARMS APL LIST: [{ applName: PAY, applDesc: Payroll }, { applName: PUB, applDesc: Public }]`,
  "exit.ts": exit(`console.log((await zmf.call("PARMS APL LIST", { applName: "PAY" })).returnCode);`),
});

const ask = (host, userid, tags) => host.xml(message(`<request>${tags}</request>`), { userid });
const namesIn = (reply) => [...reply.matchAll(/<applName>(\w+)/g)].map((match) => match[1]);

test("the full list of an application needs access to it, and the short form does not", async () => {
  const { host } = await hostOn(files());
  const pay = "<applName>PAY</applName>";
  expect(namesIn(await ask(host, "QA1", pay))).toEqual(["PAY"]);
  expect(namesIn(await ask(host, "BOSS", ""))).toEqual(["PAY", "PUB"]);
  expect(namesIn(await ask(host, "GUEST", ""))).toEqual(["PUB"]);
  expect(await ask(host, "GUEST", "<applName>PA*</applName>")).toContain("CMN6504I");
  expect(await ask(host, "GUEST", `${pay}<parms>S</parms>`)).toContain("<applDesc>Payroll</applDesc>");

  const refused = await ask(host, "GUEST", pay);
  expect(refused).toContain("HLX0100E - GUEST has no READ access to application PAY in class $CHGMAN.");
  expect(refused).toContain("<statusReturnCode>08<");
  expect(refused).not.toContain("<result>");
});

test("an exit has the access of the user that it runs for", async () => {
  const { host } = await hostOn(files());
  expect((await host.call("PCRE00XM", {}, { userid: "QA1" })).output).toEqual(["00"]);
  expect((await host.call("PCRE00XM", {}, { userid: "GUEST" })).output).toEqual(["08"]);
});

test("the site's resourceClassName picks the class", async () => {
  const { host } = await hostOn(files("{ resourceClassName: OTHER }"));
  expect(namesIn(await ask(host, "GUEST", ""))).toEqual(["PAY", "PUB"]);
  expect(namesIn(await ask(host, "BOSS", ""))).toEqual([]);
});

test("a misspelt data set gets a suggestion only of one that the user may read", async () => {
  const { host } = await hostOn({
    "hllx.yaml": `exits: { PCRE0101: { module: exit.ts, allow: { datasets: ["*"] } } }
zmf: { site: site.yaml }
security: { DATASET: { PAY.SECRET: { read: [BOSS] } } }`,
    "site.yaml": "datasets: { PAY.SECRET: {} }",
    "exit.ts": exit(`await call.datasets.members("PAY.SECRT").catch((error) => console.log(error.message));`),
  });
  for (const [userid, hint] of [
    ["BOSS", " Did you mean PAY.SECRET?"],
    ["GUEST", ""],
  ]) {
    const expected = `PAY.SECRT is not in the catalogue.${hint}`;
    const request = `<service name="DSS"><scope name="SERVICE"><message name="LIST">
<request><mvsLib>PAY.SECRT</mvsLib></request></message></scope></service>`;
    expect(await host.xml(request, { userid })).toContain(`HLX0102E - ${expected}<`);
    expect((await host.call("PCRE0101", {}, { userid })).output).toEqual([expected]);
  }
});
