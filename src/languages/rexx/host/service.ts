import type { Operations } from "../../../services/service.ts";
import { notSupported } from "../exit/requests.ts";

/** The host carries out no TSO or ISPF command. They pass the gate so that a trace shows them and a test can stub them. */
export const rexxOperations: Operations = {
  "rexx.command": { changes: () => false, run: () => notSupported },
};
