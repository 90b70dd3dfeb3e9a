import type { Site } from "../site.ts";
import { applicationParameters, globalParameters, inheritedTags } from "../tables/parms.ts";
import type { Values } from "../tables/service.ts";
import { hasAccess, requireAccess } from "./access.ts";
import type { Handler } from "./handler.ts";

type Global = Values<typeof globalParameters.result>;
type Application = Values<typeof applicationParameters.result>;

/** The only defaults that the manual states. */
const defaults: Global = { apsRule: "1", db2SubSystemId: "dsn" };

export function globalsOf(site: Site): Global {
  return { ...defaults, ...site.rows(globalParameters).all[0] };
}

/** The parameters in force for the applications that match: their own, and the global ones for the rest. */
export function applicationsOf(site: Site, pattern: string | undefined): Application[] {
  const globals = globalsOf(site);
  const inherited = Object.fromEntries(Object.entries(globals).filter(([name]) => Object.hasOwn(inheritedTags, name)));
  return site
    .rows(applicationParameters)
    .select({ applName: pattern })
    .map((own) => ({ ...inherited, enableDisplayXmlReport: globals.enableDisplayOrderXmlReport, ...own }));
}

/** The tags that the manual defines in terms of others, so that the site file need not repeat them. */
function derivedFrom({ cmnVersion, resourceClassName }: Global): Global {
  return {
    version: cmnVersion?.slice(0, 1),
    release: cmnVersion?.slice(1, 2),
    modLevel: cmnVersion?.slice(2),
    resourceClassLength: resourceClassName?.length.toString(),
  };
}

export const listGlobalParameters: Handler<typeof globalParameters> = (_request, { site }) => {
  const globals = globalsOf(site);
  return [{ ...derivedFrom(globals), ...globals }];
};

export const listApplicationParameters: Handler<typeof applicationParameters> = ({ applName, parms }, context) => {
  const rows = applicationsOf(context.site, applName);
  if (parms === "S") return rows.map((row) => ({ applName: row.applName, applDesc: row.applDesc }));
  // A pattern skips the applications that the user may not read; asking for one by name is refused.
  if (applName !== undefined && rows[0]?.applName === applName) requireAccess(context, applName, "READ");
  return rows
    .filter((row) => hasAccess(context, row.applName, "READ"))
    .map((row) => ({
      ...row,
      // Each entity is reported only under the rule that checks it.
      chkOutEntity: row.chkOutRule === "2" ? row.chkOutEntity : undefined,
      stageEntity: row.stageLimitLevel === "2" ? row.stageEntity : undefined,
    }));
};
