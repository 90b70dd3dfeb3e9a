import { listService } from "./service.ts";
import { integer, text } from "./tags.ts";

const request = {
  language: text(8, { wildcards: true }),
  procName: text(8, { wildcards: true }),
};

const result = {
  // The manual gives one character here alone, which could not order a tenth procedure.
  displayOrderNo: integer(),
  language: text(8),
  parser: text(8),
  procDesc: text(44),
  procName: text(8, { required: true }),
};

export const globalProcedures = listService("PROCS GBL LIST", { key: ["language", "procName"], request, result });

export const applicationProcedures = listService("PROCS APL LIST", {
  key: ["applName", "language", "procName"],
  request: { applName: text(4, { required: true, wildcards: true }), ...request },
  result: { applName: text(4, { required: true }), ...result },
});
