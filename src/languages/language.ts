// What every exit language is made of. To add one, make a folder with a `Language` in it, and list that in index.ts.
import { existsSync } from "node:fs";
import { relative, sep } from "node:path";
import type { FileCoverageData } from "istanbul-lib-coverage";
import type { ZodType } from "zod";
import type { Counts, Program } from "../address-space/protocol.ts";
import type { Area, Layouts } from "../areas/layouts.ts";
import type { CodePage } from "../common/code-pages.ts";
import type { Diagnostic, Place } from "../common/diagnostics.ts";
import { excerpt } from "../common/text.ts";
import type { ValuePath } from "../common/yaml-file.ts";
import type { Ending, ServiceReply, Start } from "../exit/runtime/wire.ts";
import type { Service } from "../services/service.ts";

/** One language in which exits are written. Every command loads this object, so its methods import large code lazily. */
export interface Language<Settings = unknown> {
  /** Also the name of its section in hllx.yaml. */
  readonly name: string;
  /** Matches the names of files that are always in this language. */
  readonly fileNames: RegExp;
  /** Whether a file is in this language, when no language's `fileNames` matches it. May read the file. */
  recognizes?(path: string, codePage: CodePage): boolean;

  readonly settings?: ZodType<Settings>;
  /** Makes the paths in its settings absolute. */
  resolveSettings?(settings: Settings, file: SettingsFile): Settings;
  /** Services that only this language uses. */
  readonly services?: readonly Service[];
  /** Operations that it needs only to prepare for others. A rewrite in another language may omit them in a replay. */
  readonly setupOperations?: readonly string[];
  /** Whether a module has code that runs when it is loaded. RELOAD tries that code first. */
  readonly hasTopLevel: boolean;

  /** Builds a file that exists. Throws BAD_EXIT. */
  build(path: string, project: LanguageProject<Settings>, options: BuildOptions): Promise<Bundle>;
  /** Says how to run a bundle in an area. It is called during the build, so that both can work at the same time. */
  prepare(bundle: Promise<Bundle>, area: Area, project: LanguageProject<Settings>): Promise<RunSetup | ProcessSetup>;
  /** What `hllx check` reports besides `buildErrors`. It is called even if no module is in this language. */
  check(
    paths: readonly string[],
    project: LanguageProject<Settings>,
    buildErrors: readonly Diagnostic[],
    uses: readonly ModuleUse[],
  ): Promise<Diagnostic[]>;
  /** The area that a module says it is written for, if that can be seen without running it. */
  declaredArea?(path: string, project: LanguageProject<Settings>): Promise<{ area: string; place: Place } | undefined>;
  /** The `file:line` in a line of a stack that its runtime wrote. V8's own lines go through the source map. */
  locateFrame?(frame: string): string | undefined;
  coverageMapper(bundle: Bundle): Promise<CoverageMapper>;
}

/** What a language knows of the project. */
export interface LanguageProject<Settings = unknown> {
  dir: string;
  /** The version of hllx.yaml. */
  version: number;
  codePage: CodePage;
  layouts: Layouts;
  eventServer?: EventServer;
  /** Its own section of hllx.yaml. */
  settings: Settings;
}

/** Where ZMF's event server is, for exits that send to it. */
export interface EventServer {
  active: boolean;
  address: string;
  port: number;
  context: string;
  /** The events that have a subscriber. Without the list, all have. */
  events?: number[];
}

/** One place where hllx.yaml names a module. */
export interface ModuleUse {
  path: string;
  area: Area;
  /** Absent if it does not build. */
  bundle?: Bundle;
  /** The settings that it gets, once for each environment. */
  settings: readonly Readonly<Record<string, unknown>>[];
}

export interface SettingsFile {
  resolvePath(path: string): string;
  /** `path` starts inside the language's section. */
  warn(path: ValuePath, text: string): void;
}

/** Makes a setting's folders absolute, and warns of each that is missing. */
export function resolveFolders<Key extends string>(
  given: Record<NoInfer<Key>, string[]>,
  key: Key,
  file: SettingsFile,
): string[] {
  return given[key].map((folder, index) => {
    const path = file.resolvePath(folder);
    if (!existsSync(path)) file.warn([key, index], `there is no folder ${excerpt(folder)}.`);
    return path;
  });
}

export interface BuildOptions {
  /** Keeps unused code, for a coverage report. */
  keepUnused?: boolean;
}

/** An exit with all that it imports, as one script. It is plain data, because test workers send it to vitest. */
export interface Bundle {
  /** The name of the language that built it. */
  language: string;
  /** The module's path within the project, with forward slashes. */
  name: string;
  /** The project's real path, to which the source map's sources are relative. */
  dir: string;
  /** Evaluates to a function that runs the module and gives its exports. */
  code: string;
  sourceMap: string;
  /** SHA-256 of the code. */
  hash: string;
  /** The files that went into it. */
  files: string[];
  /** Whether it compiles more code while it runs, so that its runtime must include the compiler. */
  needsCompiler?: boolean;
}

type RunSetup = Pick<Program, "runtime" | "subroutine" | "stateless">;

/** How to run an exit that is compiled to machine code: each call has a process of its own, outside the address space. */
export interface ProcessSetup {
  /** Starts a process that waits for its call. It must not keep the host's process alive. */
  launch: (limits: ProcessLimits) => ExitProcess;
}

export interface ProcessLimits {
  cpuMs: number;
  memoryMb: number;
  /** The zone of the exit's local time. */
  timeZone: string;
  /** Report the Counts of the call. */
  counted: boolean;
}

export interface ExitProcess {
  readonly hasEnded: boolean;
  /** Settles when nothing is left of the process. Never rejects. */
  readonly ended: Promise<unknown>;
  /** Runs its one call. Gives how the exit ended, or why the process did not start. */
  run(call: ProcessCall): Promise<Ending | { unavailable: string }>;
  kill(): void;
}

/** What the host does for a call in a process. All of it is limited, traced and replayed as for any other exit. */
export interface ProcessCall {
  readonly start: Start;
  readonly limits: ProcessLimits;
  /** Makes a service request, and gives its reply. Never settles if the call is stopped first. */
  ask(operation: string, args: unknown[]): Promise<ServiceReply>;
  /** Reads the clock, in milliseconds. */
  now(): number;
  print(line: string): void;
  /** `stack` has lines that the language's `locateFrame` can read. */
  warn(message: string, stack?: string): void;
  /** Takes what the language's `coverageMapper` will get. */
  cover(counts: Counts): void;
}

/** Maps the counts of one run to the author's files, multiplied by `times`. */
export type CoverageMapper = (counts: Counts, times: number) => Promise<FileCoverageData[]>;

/** Marks hllx's own modules in a bundle and its source map. */
export const ownNamespace = "hllx";

/** A file's path within the project, with forward slashes. */
export function nameIn(dir: string, path: string): string {
  return relative(dir, path).replaceAll(sep, "/");
}

/** The path within the project of one of a source map's sources, which are URLs. */
export function sourceName(source: string): string {
  return decodeURIComponent(source.replace(/%(?![\dA-F]{2})/g, "%25"));
}
