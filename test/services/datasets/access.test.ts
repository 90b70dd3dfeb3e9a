import { readFileSync } from "node:fs";
import { join } from "node:path";
import { testHost } from "hllx/testing";
import { expect, onTestFinished, test } from "vitest";
import { openZmf } from "../../../src/services/zmf/index.ts";
import { outerContext } from "../../../src/services/service.ts";
import { memoryLog } from "../../support/log.ts";
import { exit, folder } from "../../support/project.ts";
import { serverOn } from "../../support/server.ts";

const site = `
datasets:
  PAYR.BASE:
    baseline: { applName: PAYR, libType: SRC, deltaLib: OLD.LEVELS }
    members: { CALC: { text: new, levels: [{ text: old }] } }
  CMN.PAYR.#000001.SRC: { members: { CALC: staged } }
  STG.PAYR.D.#000001.SRC: { members: { CALC: staged } }
  SYS.RULES: { members: { CALC: rule } }
  WORK.LIB: { dataOrg: PDS }`;
const only = { read: ["READER"], update: ["OWNER"] };
const security = { $CHGMAN: { PAYR: only }, DATASET: { "SYS.*": only } };
const expansion = {
  baseLib: "PAYR.BASE",
  deltaLib: "OLD.LEVELS",
  targetLib: "WORK.LIB",
  component: "CALC",
  version: 1,
};

function dssOn(options, more = "") {
  const dir = folder({ "site.yaml": `${site}\n${more}` });
  const zmf = openZmf({
    ...{ dir, site: join(dir, "site.yaml"), codePage: "1047", stateDir: dir, log: memoryLog(), timeZone: "UTC" },
    ...options,
  });
  onTestFinished(() => zmf.close());
  return async (userid, verb, request) =>
    (await zmf.call(`DSS SERVICE ${verb}`, request, outerContext({ userid, origin: "XML" }))).reasonCode;
}

test.each(["PAYR.BASE", "OLD.LEVELS", "CMN.PAYR.#000001.SRC", "SYS.RULES"])(
  "%s follows its profile",
  async (mvsLib) => {
    const dss = dssOn({ security });
    const member = { mvsLib, component: "CALC" };
    for (const verb of ["LIST", "INFO", "DELETE"]) expect(await dss("OTHER", verb, { mvsLib })).toBe("0100");
    expect(await dss("READER", "MBRDEL", member)).toBe("0100");
    expect(await dss("READER", "LIST", member)).toBe("8700");
    expect(await dss("OWNER", "MBRDEL", member)).toBe("8700");
    expect(await dssOn({})("OTHER", "MBRDEL", member)).toBe("8700");
  },
);

test("EXPAND needs access to both sides, and BASESTAT to the application", async () => {
  const dss = dssOn({ security });
  expect(await dss("OTHER", "EXPAND", expansion)).toBe("0100");
  expect(await dss("READER", "EXPAND", { ...expansion, targetLib: "SYS.RULES" })).toBe("0100");
  expect(await dss("READER", "EXPAND", expansion)).toBe("8700");
  expect(await dss("OTHER", "BASESTAT", { applName: "PAYR", libType: "SRC", component: "CALC", version: 0 })).toBe(
    "0100",
  );
});

test("the site's model says which names are staging libraries", async () => {
  const dss = dssOn({ security }, 'PARMS GBL LIST: { stageDevLibModel: "STG.????.D.#######" }');
  expect(await dss("OTHER", "LIST", { mvsLib: "STG.PAYR.D.#000001.SRC" })).toBe("0100");
  expect(await dss("READER", "LIST", { mvsLib: "STG.PAYR.D.#000001.SRC" })).toBe("8700");
});

test("a promotion library, and a staging library of the default name, follow the application's profile", async () => {
  const dss = dssOn({ security }, 'PARMS GBL LIST: { stageProdLibModel: "STG.????.P.#######" }');
  for (const mvsLib of ["CMN.PROMO.PAYR.HOME.L10.SRC", "CMN.PAYR.#000001.SRC"]) {
    expect(await dss("OTHER", "LIST", { mvsLib })).toBe("0100");
    expect(await dss("READER", "LIST", { mvsLib })).not.toBe("0100");
  }
});

test("a request for a remote ZMF is refused before it is sent, however its name is written", async () => {
  const dss = dssOn({ security, remote: {} });
  expect(await dss("READER", "MBRDEL", { mvsLib: " 'payr.base'", component: "CALC" })).toBe("0100");
});

function hostIn(version, userid = "OWNER") {
  const dir = folder({
    "site.yaml": site,
    "hllx.yaml": `version: ${version}
zmf: { site: site.yaml }
security: ${JSON.stringify(security)}
exits:
  PCRE0001: { module: exit.ts, allow: { datasets: { read: [PAYR.BASE, OLD.LEVELS], write: [WORK.*] }, vpool: [PAY*] } }
  PCRE0002: exit.ts
  PCRE0003: delete.rexx`,
    "exit.ts": exit(`const [service, method, ...args] = call.settings.request;
      console.log(await call[service][method](...args).then((reply) => reply?.message ?? "done", (error) => error.message));`),
    "delete.rexx": `/* REXX */
stem = "R."; R.SERVICE = "DSS"; R.SCOPE = "SERVICE"; R.MESSAGE = "MBRDEL"; R.MVSLIB = "SYS.RULES"; R.COMPONENT = "CALC"
address LINKMVS "SERXMLRC stem"`,
  });
  const host = testHost({ dir, userid });
  const ask = async (point, ...request) =>
    JSON.stringify((await host.call(point, {}, { settings: { request } })).output);
  return { host, ask };
}

test("in version 2, an exit's grants govern DSS", async () => {
  const { host, ask } = hostIn(2);
  const expand = (point, more) => ask(point, "zmf", "call", "DSS SERVICE EXPAND", { ...expansion, ...more });
  expect(await expand("PCRE0001")).toContain("CMN8700I");
  expect(await expand("PCRE0001", { targetLib: "SYS.RULES" })).toContain("may not write SYS.RULES(CALC)");
  host.stub("zmf.call", "DSS SERVICE EXPAND").returns({});
  expect(await expand("PCRE0002")).toContain("may not read PAYR.BASE(CALC)");
  expect((await host.call("PCRE0003", {})).warnings.join()).toContain("may not write SYS.RULES(CALC)");
  expect(await host.datasets.read("SYS.RULES(CALC)")).toEqual(["rule"]);
});

test("in version 1 they do not, but the user's access and allow.vpool hold", async () => {
  expect(await hostIn(1).ask("PCRE0002", "zmf", "call", "DSS SERVICE EXPAND", expansion)).toContain("CMN8700I");
  const { ask } = hostIn(1, "OTHER");
  expect(await ask("PCRE0001", "datasets", "read", "PAYR.BASE(CALC)")).toContain("no READ access to application PAYR");
  expect(await ask("PCRE0001", "vpool", "define", "PAYROLL", "N", 4)).toContain("done");
  expect(await ask("PCRE0001", "vpool", "get", "HR", "N")).toContain("may not use pool HR");
  expect(await ask("PCRE0002", "vpool", "get", "HR", "N")).toContain("done");
});

test("a user who may not update an application cannot delete its baseline through /zmfrest", async () => {
  const files = { "site.yaml": site, "hllx.yaml": JSON.stringify({ zmf: { site: "site.yaml" }, security }) };
  const server = await serverOn(files, { userids: ["READER"] });
  onTestFinished(() => server.close());
  const ask = async (method, path) => (await server.request(`/zmfrest/${path}`, { method })).json();

  expect(await ask("DELETE", "dss/member?mvsLib=PAYR.BASE&component=CALC")).toMatchObject({ reasonCode: "0100" });
  expect(await ask("DELETE", "dss?mvsLib=OLD.LEVELS")).toMatchObject({ reasonCode: "0100" });
  expect(await ask("GET", "dss?mvsLib=PAYR.BASE")).toMatchObject({ result: [{ component: "CALC" }] });
  const log = readFileSync(join(server.dir, "trace/HLLXMSG"), "utf8");
  expect(log.split("\n").filter((line) => /HLXS007I/.test(line) && /READER/.test(line))).toHaveLength(2);
});
