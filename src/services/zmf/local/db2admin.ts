import {
  db2ActiveLibraries,
  db2ApplicationLogicals,
  db2GlobalLogicals,
  db2GlobalPhysicals,
} from "../tables/db2admin.ts";
import type { Handler } from "./handler.ts";

export const listDb2ActiveLibraries: Handler<typeof db2ActiveLibraries> = (request, { site }) =>
  site.rows(db2ActiveLibraries).select(request);

export const listDb2ApplicationLogicals: Handler<typeof db2ApplicationLogicals> = (request, { site }) =>
  site.rows(db2ApplicationLogicals).select(request);

export const listDb2GlobalLogicals: Handler<typeof db2GlobalLogicals> = (request, { site }) =>
  site.rows(db2GlobalLogicals).select(request);

/** Replies give the job cards twice, as a list and numbered. The site file needs only one of the two forms. */
export const listDb2GlobalPhysicals: Handler<typeof db2GlobalPhysicals> = (request, { site }) =>
  site
    .rows(db2GlobalPhysicals)
    .select(request)
    .map((row) => {
      const numbered = (["01", "02", "03", "04"] as const).map(
        (number, i) =>
          [`db2ProdBindJobCard${number}`, row[`db2ProdBindJobCard${number}`] ?? row.db2ProdBindJobCards?.[i]] as const,
      );
      return {
        ...row,
        ...Object.fromEntries(numbered),
        db2ProdBindJobCards: numbered.flatMap(([, card]) => card ?? []),
      };
    });
