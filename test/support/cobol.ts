import { confinementProblem, findProgram } from "../../src/languages/cobol/confine.ts";

/** Why the tests of COBOL exits cannot run here, if they cannot. */
export const cobolProblem = findProgram("cobc") ? await confinementProblem(false) : "GnuCOBOL's cobc is not in PATH.";

export const hasCobol = cobolProblem === undefined;
