import { listService } from "./service.ts";
import { integer, text } from "./tags.ts";

const request = { language: text(8, { wildcards: true }) };

const result = {
  displayOrderNo: integer(),
  language: text(8, { required: true }),
  // The manual's global table leaves this out, though its text says that each result has a parser.
  parser: text(8),
};

export const globalLanguages = listService("LANGUAGE GBL LIST", { key: ["language"], request, result });

export const applicationLanguages = listService("LANGUAGE APL LIST", {
  key: ["applName", "language"],
  request: { applName: text(4, { required: true, wildcards: true }), ...request },
  result: { applName: text(4, { required: true }), ...result },
});
