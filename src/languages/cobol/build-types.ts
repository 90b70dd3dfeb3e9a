import type { Diagnostic, Place } from "../../common/diagnostics.ts";
import type { Bundle, LanguageProject } from "../language.ts";

export interface CobolSettings {
  /** The folders that COPY searches, before the exit's own. */
  copybooks: string[];
  /** The folders that are searched for subprograms, before the exit's own. */
  library: string[];
  unconfined: boolean;
}

export type CobolProject = LanguageProject<CobolSettings>;

/** What the compiler said of an exit. It is kept beside the executable. */
export interface Compilation {
  /** Each program after COPY and REPLACE, with `#line` marks. */
  expanded: string[];
  /** The lines that start a statement, by file. */
  statements: Record<string, number[]>;
  warnings: Diagnostic[];
}

/** Its `code` is empty, and its `hash` is that of the sources. */
export interface CobolBundle extends Bundle, Compilation {
  /** The driver, the exit and its subprograms, as one program. */
  executable: string;
  /** How it finds a GnuCOBOL that is not the system's. */
  runtime: { read: string[]; env: Record<string, string> };
  /** The exit's PROGRAM-ID, in upper case. */
  entry: string;
  /** What the running program calls each of `files`: its path within the project. */
  names: string[];
  /** The record that PROCEDURE DIVISION USING names, and the text that declares it. */
  parameter?: { name: string; place: Place; file: string; text: string };
}
