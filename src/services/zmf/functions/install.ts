// Install, which makes a package's components the baseline, and backout, which undoes that.
import { localNow } from "../../../common/local-time.ts";
import { openCatalog } from "../../datasets/catalog/index.ts";
import { backOutComponent, inInstallOrder, installComponent } from "../packages/baseline.ts";
import { componentKey } from "../packages/component.ts";
import { refusal } from "../packages/messages.ts";
import { statusCodes, type Package } from "../packages/package.ts";
import { withLastPromotion, withoutPromotion } from "../packages/promotion.ts";
import { backOutPackage, backoutReasonTags, installPackage } from "../tables/promotion.ts";
import { tailor } from "./build-exits.ts";
import { defineFunction } from "./function.ts";

const isTemporary = ({ packageType }: Package): boolean => packageType === "2" || packageType === "4";

export const install = defineFunction({
  service: installPackage,
  rest: ["PUT", "package/install"],
  command: ["package", "install"],
  about: "Install an approved package to the baseline, now",
  access: "UPDATE",
  from: ["APR", "DIS"],
  to: ["BAS", "INS"],
  participle: "installed",
  otherPoints: ["FTLR00BA"],
  async prepare({ item, data, callExit }) {
    const sites = new Set(item.siteInfo?.map(({ siteName }) => siteName));
    const jobs: NonNullable<Package["installJobs"]> = [];
    for (const siteName of sites.size > 0 ? sites : [undefined]) {
      jobs.push({ siteName, variables: await tailor(callExit, "FTLR00BA", { ...data, siteName }) });
    }
    return jobs;
  },
  apply({ item, context, store, prepared: installJobs }) {
    const { date, time } = localNow(context.options);
    const installed = { ...item, installJobs, dateInstalled: date, timeInstalled: time };
    if (isTemporary(item)) {
      store.save({ ...installed, packageStatus: statusCodes.installed });
      return {
        message: `HLX0320I - ${item.package} has been installed. It is temporary, so the baseline is unchanged.`,
      };
    }
    const catalog = context.use(openCatalog);
    const installer = { catalog, site: context.site, user: context.call.userid };
    for (const component of inInstallOrder(store.components(item.package))) {
      const changes = installComponent(installer, item, component);
      if (changes.length === 0) {
        context.call.warn(`${componentKey(component)} has no content in the catalogue, so its baseline is unchanged.`);
      }
      store.saveComponent(item.package, { ...withoutPromotion(catalog, item.applName, component), installed: changes });
    }
    store.save({
      ...withLastPromotion(installed, []),
      datePromoted: item.datePromoted,
      packageStatus: statusCodes.baselined,
      dateBaselined: date,
    });
    return { message: `HLX0320I - ${item.package} has been installed to the baseline.` };
  },
});

export const backout = defineFunction({
  service: backOutPackage,
  rest: ["PUT", "package/backout"],
  command: ["package", "backout"],
  about: "Undo a package's install",
  access: "UPDATE",
  from: ["INS", "BAS"],
  to: "BAK",
  participle: "backed out",
  panels: ["RVRT01B1", "RVRT00B2", "RVRT01B2"],
  before: "RVRT00XB",
  after: "RVRT01XB",
  writable: ["siteName", "revertReasons", "jobCards"],
  tags: { revertReasons: Object.keys(backoutReasonTags) },
  apply({ request: { siteName }, item, data, context, store }) {
    // An exit may leave more lines than the request has tags for.
    const backoutReasons = (data.revertReasons as { text: string }[]).map(({ text }) => text);
    if (!backoutReasons.some(Boolean)) throw refusal("required", "backoutReason01 is required.");
    if (siteName && !item.siteInfo?.some((site) => site.siteName === siteName)) {
      throw refusal("site", `${siteName} is not one of the sites of ${item.package}.`);
    }
    for (const component of inInstallOrder(store.components(item.package)).reverse()) {
      backOutComponent(context.use(openCatalog), item, component);
      store.saveComponent(item.package, { ...component, installed: undefined });
    }
    store.save({ ...item, backoutReasons, dateBackedOut: localNow(context.options).date });
    return { message: `HLX0321I - ${item.package} change package has been backed out.` };
  },
});
