// BULD00XB: a build that names no language is COBOL, with the site's options.
import { defineExit } from "hllx/exit";

export default defineExit("BULD", ({ data }) => {
  data.language ||= "COBOL2";
  data.buildProc ||= "CMNCOB2";
  if (data.language === "COBOL2") data.compileOptions ||= "SSRANGE";
});
