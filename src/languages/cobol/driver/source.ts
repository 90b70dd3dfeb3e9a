// What the compiler needs to know of the driver.
import { dirname, join } from "node:path";
import { ownModule } from "../../../common/own-files.ts";

/** The C files that are compiled into every exit, and their header. */
export function driverFiles(): string[] {
  const folder = dirname(ownModule("languages/cobol/driver/source"));
  return ["driver.h", "main.c", "area.c", "stubs.c"].map((name) => join(folder, name));
}
