// Problems in a user's files, as data. They become text only when they are shown.
import { HllxError, type HllxErrorCode } from "./errors.ts";

export interface Place {
  /** As the user would name it: usually relative to the project. */
  file?: string;
  /** Counts from 1, as does `column`. */
  line?: number;
  column?: number;
}

export interface Diagnostic extends Place {
  severity: "error" | "warning";
  /** The kind of problem, such as `BAD_CONFIG` or `TS2322`. */
  code: string;
  /** Without the place. */
  text: string;
}

/** `file:line:column`, or as much of it as is known. */
export function formatPlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

export function formatDiagnostic(diagnostic: Place & Pick<Diagnostic, "text">): string {
  return diagnostic.file === undefined ? diagnostic.text : `${formatPlace(diagnostic)}: ${diagnostic.text}`;
}

/** An error for one or more problems. Its message lists them all. */
export class DiagnosticError extends HllxError {
  readonly diagnostics: readonly Diagnostic[];

  constructor(code: HllxErrorCode, problems: readonly (Place & Pick<Diagnostic, "text">)[], options?: ErrorOptions) {
    super(code, problems.map(formatDiagnostic).join("\n"), options);
    this.diagnostics = problems.map((problem) => ({ ...problem, severity: "error", code }));
  }
}

/** The problems that an error reports. Throws it again if it is not an HllxError, because it is then a bug. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof DiagnosticError) return error.diagnostics;
  if (error instanceof HllxError) return [{ severity: "error", code: error.code, text: error.message }];
  throw error;
}
