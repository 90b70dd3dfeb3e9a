export const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10).replaceAll("-", "");

export const day = inDays(10);

export const site = `
PARMS GBL LIST: [{ siteName: HOME, cmnEnvironment: 3, defaultScheduler: 2, useOtherScheduler: N }]
PARMS APL LIST:
  - { applName: ACTP }
  - { applName: GL, nextPackageNumber: "000123" }
  - { applName: STRC, forceWorkChangeRequest: Y, forceDept: Y, allowTempChange: N, auditLevel: 3 }
  - { applName: LOCK, isApplLocked: Y }
SITE APL LIST: [{ applName: ACTP, siteName: HOME }, { applName: ACTP, siteName: AWAY }]
REASONS SERVICE LIST: [{ reasonCode: "001", reasonDesc: Abend }]
calendar:
  - { siteName: AWAY, maximumInstallCount: 5 }
  - { day: ${inDays(20)}, maximumInstallCount: 0 }
`;

/** The least that package create needs. */
export const minimal = { applName: "ACTP", packageTitle: "A change", siteInfo: [{ installDate: day }] };

function tagsAsXml(tags) {
  const element = (name, value) => `<${name}>${typeof value === "object" ? tagsAsXml(value) : value}</${name}>`;
  return Object.entries(tags)
    .flatMap(([name, values]) => [values].flat().map((value) => element(name, value)))
    .join("");
}

/** Sends a package request to a host as XML, and gives the reply's text and status. */
export async function send(host, message, tags, userid = "WSER58") {
  const scope = message === "SEARCH" ? "GENERAL" : "SERVICE";
  const text = await host.xml(
    `<service name="PACKAGE"><scope name="${scope}"><message name="${message}">
     <request>${tagsAsXml(tags)}</request></message></scope></service>`,
    { userid },
  );
  const all = (tag) => [...text.matchAll(new RegExp(`<${tag}>(.*)</${tag}>`, "g"))].map((match) => match[1]);
  return { all, returnCode: all("statusReturnCode")[0], message: all("statusMessage")[0] };
}
