import { applicationParameters } from "../tables/parms.ts";
import { releaseApplications, releasePromotions } from "../tables/releases.ts";
import type { Handler } from "./handler.ts";

export const listReleasePromotions: Handler<typeof releasePromotions> = ({ promotionLevel, ...filters }, { site }) =>
  site
    .rows(releasePromotions)
    .select(filters)
    .filter((row) => promotionLevel === undefined || Number(row.promotionLevel) === Number(promotionLevel));

export const listReleaseApplications: Handler<typeof releaseApplications> = (request, { site }) =>
  site
    .rows(releaseApplications)
    .select(request)
    .map((row) => {
      const { release, applName } = row;
      const relatedApplName = row.relatedApplName?.filter(Boolean) ?? [];
      return {
        applDesc: site.rows(applicationParameters).select({ applName })[0]?.applDesc,
        isApplPromotionDefined: site.rows(releasePromotions).select({ release, applName }).length > 0 ? "Y" : "N",
        ...row,
        relatedApplCount: String(relatedApplName.length),
        relatedApplName,
      };
    });
