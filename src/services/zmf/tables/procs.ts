import { listService } from "./service.ts";
import { integer, text } from "./tags.ts";

const request = {
  language: text(8, { wildcards: true }),
  procName: text(8, { wildcards: true }),
};

const result = {
  // Only here the manual gives a length of one character, which is too short for ten procedures.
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
