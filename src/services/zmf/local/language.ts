import { applicationLanguages, globalLanguages } from "../tables/language.ts";
import { inApplicationOrder, inGlobalOrder } from "./display-order.ts";
import type { Handler } from "./handler.ts";

export const listGlobalLanguages: Handler<typeof globalLanguages> = (request, { site }) =>
  inGlobalOrder(site.rows(globalLanguages).select(request), site, "enableDisplayOrderLanguage");

export const listApplicationLanguages: Handler<typeof applicationLanguages> = (request, { site }) =>
  inApplicationOrder(site.rows(applicationLanguages).select(request), site, "enableDisplayOrderLanguage");
