// What the compiler needs to know of the driver.
import { dirname, join } from "node:path";
import { ownModule } from "../../../common/own-files.ts";

/** The C files that are compiled into every exit, and their header. */
export function driverFiles(): string[] {
  const folder = dirname(ownModule("languages/cobol/driver/index"));
  return ["driver.h", "main.c", "area.c", "stubs.c"].map((name) => join(folder, name));
}

/** `-debug` reports each statement, which gives failures their line and coverage its counts. */
export const compilerFlags = ["-debug", "-fsign=EBCDIC"];

/** The modules that the driver supplies. */
export const stubs = ["CEEGTST", "CEEFRST", "CMNLPOOL", "SERXMLAC", "BPXWDYN"];
