import type { Service } from "../../../services/service.ts";
import { notSupported } from "../exit/requests.ts";

/** The host carries out no TSO or ISPF command. They are requests so that a trace shows them and a test can stub them. */
export const rexxService: Service = {
  name: "rexx",
  operationNames: ["command"],
  open: () => ({ operations: { "rexx.command": { changes: () => false, run: () => notSupported } } }),
  loadReplayRules: async () => ({ live: { copy: () => undefined } }),
};
