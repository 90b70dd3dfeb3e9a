// FREZ00XM: a package is frozen only after a clean audit.
import { defineExit } from "hllx/exit";

export default defineExit("FREZ", ({ data }) => {
  if (data.auditReturnCode !== "00") return { proceed: false, shortMsg: "Clean audit needed" };
});
