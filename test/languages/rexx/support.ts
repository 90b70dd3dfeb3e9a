import { interpreter, loadRexx, RexxError, runProgram, type RunOptions } from "../../../src/languages/rexx/index.ts";

export interface TestOptions extends Partial<Omit<RunOptions, "variables">> {
  file?: string;
  variables?: Record<string, string | number>;
  /** The source of each external routine, by its name in capitals. */
  library?: Record<string, string>;
}

/** Runs a program in this process. `error` is set if one ended it, or if it could not be parsed. */
export async function runRexx(
  source: string,
  { file = "test.rexx", variables, library, ...options }: TestOptions = {},
) {
  const output: string[] = [];
  try {
    const outcome = await runProgram(loadRexx(source, file), {
      say: (line) => output.push(line),
      variables: Object.entries(variables ?? {}),
      external: (name) => (library?.[name] === undefined ? undefined : loadRexx(library[name], name)),
      interpreter,
      ...options,
    });
    return { output, ...outcome };
  } catch (error) {
    if (!(error instanceof RexxError)) throw error;
    return { output, error, result: undefined, variables: undefined, stack: undefined };
  }
}
