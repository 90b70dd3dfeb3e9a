// Who may use a data set: the user, by `security`, and an exit, by its `allow.datasets`.
import { HllxError } from "../../../common/errors.ts";
import { isMapping } from "../../../common/schema.ts";
import { accessOf, dataSetClass, grants } from "../../../common/security.ts";
import { denial } from "../../allow.ts";
import type { Catalog } from "../../datasets/catalog/catalog.ts";
import { CatalogError, messageForCaller, MissingDataSet, unavailableId } from "../../datasets/catalog/errors.ts";
import { openCatalog } from "../../datasets/catalog/index.ts";
import { grants as exitGrants, requireGrant, type Access } from "../../datasets/grants.ts";
import type { CallContext } from "../../service.ts";
import { applicationOfLibrary } from "../packages/libraries.ts";
import type { Site } from "../site.ts";
import { Refusal } from "../status.ts";
import { globalParameters } from "../tables/parms.ts";
import { globalSites } from "../tables/sites.ts";
import { applicationAccess, noAccessId, requireAccess } from "./access.ts";
import type { HandlerContext } from "./handler.ts";

/** A data set that a request names, and the member or pattern of members. */
type Use = [access: Access, name: unknown, member?: unknown];

function usesOf(service: unknown, request: Record<string, unknown>): Use[] {
  const { mvsLib, component, baseLib, deltaLib, targetLib } = request;
  switch (service) {
    case "DSS SERVICE ALLOCATE":
    case "DSS SERVICE DELETE":
      return [["write", mvsLib]];
    case "DSS SERVICE MBRDEL":
      return [["write", mvsLib, component]];
    case "DSS SERVICE INFO":
      return [["see", mvsLib]];
    case "DSS SERVICE LIST":
      return [["read", mvsLib, component]];
    case "DSS SERVICE EXPAND":
      return [
        ["read", baseLib, component],
        ["read", deltaLib, component],
        ["write", targetLib, component],
      ];
    default:
      return [];
  }
}

/** A remote ZMF may take a name in small letters, in quotes or with a member, so those get the same check. */
function plain(name: unknown): string {
  return typeof name === "string" ? name.replace(/['"\s]|\(.*/gs, "").toUpperCase() : "";
}

/** Throws a ServiceError unless the exit is granted each data set that a DSS request names. */
export function requireDssGrants(service: unknown, request: unknown, call: CallContext): void {
  if (!call.allow?.governsDss || !isMapping(request)) return;
  for (const [access, name, member] of usesOf(service, request)) {
    requireGrant(call, access, { name: plain(name), member: plain(member) || undefined });
  }
}

/** Ends a DSS request that its exit or its user may not make, whether the local or a remote ZMF would answer it. */
export function checkDssRequest(service: string, request: Record<string, unknown>, context: HandlerContext): void {
  if (service === "DSS SERVICE BASESTAT") return checkBaselineRequest(request, context);
  requireDssGrants(service, request, context.call);
  for (const [access, name] of usesOf(service, request)) requireDataSetAccess(context, plain(name), access);
}

/** BASESTAT names an application and a library type instead of a library. */
function checkBaselineRequest(request: Record<string, unknown>, context: HandlerContext): void {
  const { call, options } = context;
  const [applName, libType] = [plain(request.applName), plain(request.libType)];
  requireAccess(context, applName, "READ");
  const governed = call.allow?.governsDss;
  if (!governed && !options.security) return;
  const name = fromCatalog(context, (catalog) => catalog.findBaseline(applName, libType)?.name);
  if (name !== undefined) {
    if (governed) requireGrant(call, "read", { name, member: plain(request.component) });
    requireDataSetAccess(context, name, "read");
  } else if (governed && options.remote && !exitGrants(call, "read")({ name: "*" })) {
    throw denial(call, "read a baseline that the site file does not declare", 'datasets: ["*"]');
  }
}

/** The profile of the library's application decides, or else one in class DATASET. With neither, it is open to all. */
export function requireDataSetAccess(context: HandlerContext, name: string, use: Access): void {
  const { security } = context.options;
  if (!security) return;
  const wanted = use === "write" ? "UPDATE" : "READ";
  const baselines = fromCatalog(context, (catalog) => catalog.applicationsOf(name));
  const owners = (baselines.length > 0 ? baselines : libraryApplications(context.site, name)).filter(
    (applName) => applicationAccess(context, applName) !== "NO_PROFILE",
  );
  for (const applName of owners) requireAccess(context, applName, wanted, `, which ${name} belongs to`);
  if (owners.length > 0) return;
  const { userid } = context.call;
  const access = accessOf(security, { userid, className: dataSetClass, resource: name });
  if (access === "NO_PROFILE" || grants(access, wanted)) return;
  throw new Refusal(noAccessId, `${userid} has no ${wanted} access to ${name} in class ${dataSetClass}.`);
}

function maySee(context: HandlerContext, name: string): boolean {
  try {
    requireDataSetAccess(context, name, "see");
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
  return !context.call.allow?.governsDss || exitGrants(context.call, "see")({ name });
}

/** The reply for an error of the catalogue. It suggests only a data set that the user and the exit may see. */
export function catalogRefusal(context: HandlerContext, error: HllxError): Refusal {
  const message =
    error instanceof MissingDataSet ? error.withSuggestion((name) => maySee(context, name)) : messageForCaller(error);
  return new Refusal(error instanceof CatalogError ? error.id : unavailableId, message);
}

function fromCatalog<T>(context: HandlerContext, read: (catalog: Catalog) => T): T {
  try {
    return read(context.use(openCatalog));
  } catch (error) {
    throw error instanceof HllxError ? catalogRefusal(context, error) : error;
  }
}

/** For a site that has no model: an application, and then a package's number, as in CMN.PAYR.#000012.SRC. */
const usualStagingName = /(?:^|\.)([^.]{3,4})\.#\d{6}(?:\.|$)/;

/** The applications whose staging or promotion library has this name. */
function libraryApplications(site: Site, name: string): string[] {
  const own = applicationOfLibrary(name);
  if (own) return [own];
  const global = site.rows(globalParameters).all[0];
  const ofSites = site.rows(globalSites).all.map((row) => row.siteStageLibModel);
  const models = [global?.stageDevLibModel, global?.stageProdLibModel, ...ofSites].flatMap((model) => model ?? []);
  const patterns = models.length > 0 ? models.map(patternOf) : [usualStagingName];
  return patterns.flatMap((pattern) => pattern.exec(name)?.[1] ?? []);
}

/** In a model, `????` is the application and a run of `#` is the package's number. The library type follows it. */
function patternOf(model: string): RegExp {
  const source = model.toUpperCase().replace(/\?+|#{2,}|[^A-Z0-9]/g, (part) => {
    if (part.startsWith("?")) return "([^.]{1,4})";
    return part.startsWith("##") ? "#?\\d+" : `\\${part}`;
  });
  return new RegExp(`^${source}(?:\\.|$)`);
}
