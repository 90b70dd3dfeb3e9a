// Data that a function could really pass, so that a test states only what matters to it.
import { readData } from "../areas/data.ts";
import type { AreaData, Layout } from "../areas/layout.ts";
import type { Area } from "../areas/layouts.ts";
import { resolveName } from "../areas/names.ts";
import type { Point } from "../areas/points.ts";
import { rowOf } from "../services/zmf/area-tags.ts";
import { globalsOf } from "../services/zmf/local/parms.ts";
import type { Site } from "../services/zmf/site.ts";
import { createPackage } from "../services/zmf/tables/packages.ts";
import { applicationParameters } from "../services/zmf/tables/parms.ts";
import { applicationSites, globalSites } from "../services/zmf/tables/sites.ts";

const component = { component: "ACPSRC1A", componentType: "SRC" };

/** By name, for every area that has a field or chain of that name. All else is empty. */
const common: AreaData = {
  ...component,
  applName: "ACTP",
  packageTitle: "Round the invoice totals",
  packageStatus: "DEV",
  createMethod: "1",
  packageLevel: "1",
  packageType: "1",
  requestorName: "Accounts team",
  requestorPhone: "555 0100",
  requestorDept: "ACCT",
  workChangeRequest: "WR1001",
  schedulerType: "2",
  problemActionCode: "1",
  packageDesc: [{ text: "Rounds each total to whole cents." }],
  packageImplInst: [{ text: "No special steps." }],
  siteName: "SERT8",
  language: "COBOL2",
  buildProc: "CMNCOB2",
  useDb2PreCompileOption: "N",
  lockComponent: "Y",
  changeDesc: "Round the totals",
  components: [component],
  jobCards: [{ text: "//CMNJOB JOB (ACCT),'CHANGEMAN',CLASS=A,MSGCLASS=X" }],
};

const byArea: Partial<Record<Area, AreaData>> = {
  BULD: { sourceLibrary: "TESTER.SOURCE.COBOL", targetLoadLibType: "LOD" },
  CKOT: { checkoutFrom: "B", sourceLevel: "0", batchMode: "N" },
  PRDM: { promotionName: "UNITTEST", promotionLevel: "10", scope: "F", overlayComponents: "N" },
  AUDT: { auditLevel: "0", autoResolve: "N", stagingOnly: "N", includeHistory: "N", jobName: "CMNJOB" },
  FREZ: { auditReturnCode: "00", validateOnly: "N" },
  APRV: {
    packageStatus: "FRZ",
    creator: "CREATOR",
    approverEntity: "ACTPLEAD",
    approverAction: "A",
    approvers: [{ approverEntity: "ACTPLEAD", approverDesc: "Team lead", approvalOrder: "10" }],
  },
  RVRT: { packageStatus: "FRZ", revertReasons: [{ text: "A total is still wrong." }] },
  SCRN: { requestType: "S" },
  FTLR: { skeleton: "CMN$$COB" },
  SYSL: {
    syslibType: "C",
    libraryTypes: [{ libType: "CPY", likeType: "C", libTypeDesc: "Copybooks" }],
    defaultSyslib: [{ dataSetName: "CMN.ACTP.BASE.CPY", libType: "CPY", libraryKind: "B", applName: "ACTP" }],
  },
  RCKI: { release: "R1", releaseArea: "ACCTPAY", replaceComponents: "N" },
};

const weekMs = 7 * 24 * 3_600_000;

function installation(installDate: string, siteName = "SERT8"): AreaData {
  const contacts = { contactName: "Operations", contactPhone: "555 0101" };
  const alternates = { alternateContactName: "Night shift", alternateContactPhone: "555 0102" };
  const times = { fromInstallTime: "080000", toInstallTime: "180000" };
  return { siteInfo: [{ siteName, installDate, ...times, ...contacts, ...alternates }] };
}

/** A package's name begins with its application's, whichever of the two the test states. */
function packageKey({ area, name }: Point, { applName, packageId }: AreaData): AreaData {
  const application = ((applName as string) || (packageId as string).slice(0, 4) || "ACTP").trimEnd();
  const exists = area !== "PCRE" || name === "PCRE01XM";
  return { applName: application, packageId: exists ? `${application.padEnd(4)}000001` : "" };
}

/** The test's data, with a default for each field and chain that it does not name. */
export function withDefaults(point: Point, layout: Layout, data: unknown, nowMs: number): AreaData {
  const input = readData(layout, data);
  const given = Object.entries(data ?? {}).filter(([, value]) => value !== undefined);
  const stated = new Set(given.map(([name]) => resolveName(layout, name)));
  const inAWeek = new Date(nowMs + weekMs).toISOString().slice(0, 10);
  const defaults = { ...common, ...byArea[point.area], ...installation(inAWeek), ...packageKey(point, input) };
  for (const name of Object.keys(input)) {
    if (!stated.has(name)) input[name] = defaults[name] ?? input[name] ?? "";
  }
  return input;
}

/** A test's request to create a package, over defaults that suit the site. */
export function defaultPackage(site: Site, given: { applName?: string }): object {
  const applications = site.rows(applicationParameters).all.map((row) => row.applName);
  const applName = given.applName ?? (applications.includes("ACTP") ? "ACTP" : (applications[0] ?? "ACTP"));
  const sites = [...site.rows(applicationSites).select({ applName }), globalsOf(site), ...site.rows(globalSites).all];
  const siteName = sites.find((row) => row.siteName)?.siteName ?? "";
  // The application chooses the scheduler.
  const defaults = { ...common, applName, schedulerType: "", ...installation("next", siteName) };
  const stated = Object.entries<unknown>(given).filter(([, value]) => value !== undefined);
  return { ...rowOf(createPackage.request, defaults), ...Object.fromEntries(stated) };
}
