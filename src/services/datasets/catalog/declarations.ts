// Turns the site file's `datasets` section, and the files that it names, into what the store holds.
import { createHash } from "node:crypto";
import { dirname, relative, resolve } from "node:path";
import type { CodePage } from "../../../common/code-pages.ts";
import { DiagnosticError, diagnosticsOf, formatDiagnostic } from "../../../common/diagnostics.ts";
import { HllxError } from "../../../common/errors.ts";
import { completeAttributes, isPartitioned, type Attributes } from "./attributes.ts";
import { deltaAttributes, stackAfterAdding } from "./baselines.ts";
import { listFolder, readMembers, readRecords, statOf } from "./files.ts";
import { fullName } from "./names.ts";
import { fitRecords, toRecords } from "./records.ts";
import type { DeclaredDataSet, DeclaredLevel } from "./section.ts";
import { nextStatistics, type Content } from "./statistics.ts";

interface Declared {
  attributes: Attributes;
  /** A sequential data set's records are its member "". */
  members: Map<string, Content>;
}

type Section = Record<string, DeclaredDataSet>;

/** All that a fingerprint needs of the section. */
export interface Outline {
  digest: string;
  /** The files and folders that it names, as typed. */
  paths: string[];
}

export function outlineOf(section: Section): Outline {
  const sources = Object.values(section).flatMap((dataSet) => [
    dataSet,
    ...Object.values(dataSet.members ?? {}).flatMap((member) => [member, ...(member.levels ?? [])]),
  ]);
  const digest = createHash("sha256").update(JSON.stringify(section)).digest("base64");
  return { digest, paths: sources.flatMap(({ path }) => path ?? []) };
}

export class Declarations {
  /** The fingerprint with which a store has already been brought up to date, if one has. */
  readonly synced: string | undefined;
  readonly #section: () => Section;
  #outline: Outline | undefined;
  readonly #folder: string;
  readonly #label: string;
  readonly #codePage: CodePage;
  /** Exits see these messages, and should not learn the project's path on the host. */
  readonly #nameOf: (path: string) => string;

  constructor(
    section: Section | (() => Section),
    options: { dir: string; site?: string; codePage?: CodePage; synced?: string; outline?: Outline },
  ) {
    const site = resolve(options.dir, options.site ?? "");
    this.synced = options.synced;
    this.#outline = options.outline;
    this.#section = typeof section === "function" ? section : () => section;
    this.#folder = dirname(site);
    this.#label = relative(options.dir, site);
    this.#nameOf = (path) => relative(options.dir, path) || ".";
    this.#codePage = options.codePage ?? "1047";
  }

  /** Changes whenever `read` could give something else. It reads no file's content, so that opening stays cheap. */
  fingerprint(): string {
    const { digest } = (this.#outline ??= outlineOf(this.#section()));
    const hash = createHash("sha256").update(JSON.stringify([digest, this.#codePage]));
    for (const file of this.files()) {
      const stats = statOf(file);
      hash.update(JSON.stringify([file, stats?.size, stats?.mtimeMs, stats?.ctimeMs]));
    }
    return hash.digest("base64");
  }

  /** The files that the section names, and those in the folders that it names. */
  files(): string[] {
    this.#outline ??= outlineOf(this.#section());
    const paths = this.#outline.paths.flatMap((path) => this.#locate({ path }) ?? []);
    return paths.flatMap((path) => (statOf(path)?.isDirectory() ? listFolder(path, this.#nameOf).files : [path]));
  }

  /** Throws BAD_CONFIG if a file is missing or its records do not fit. */
  read(): Map<string, Declared> {
    const all = new Map<string, Declared>();
    for (const [name, given] of Object.entries(this.#section())) {
      try {
        for (const [key, declared] of this.#readDataSet(name, given)) all.set(key, declared);
      } catch (cause) {
        const problems = diagnosticsOf(cause).map((each, index) =>
          index === 0 ? { text: `${this.#label}, data set ${name}: ${formatDiagnostic(each)}` } : each,
        );
        throw new DiagnosticError("BAD_CONFIG", problems, { cause });
      }
    }
    return all;
  }

  #locate({ path }: DeclaredLevel): string | undefined {
    return path ? resolve(this.#folder, path.replaceAll("\\", "/")) : undefined;
  }

  #readDataSet(name: string, given: DeclaredDataSet): [string, Declared][] {
    const { text, path, members: listed = {}, ...allocation } = given;
    const location = this.#locate({ path });
    const isFile = location !== undefined && !statOf(location)?.isDirectory();
    const dataOrg = allocation.dataOrg ?? (!given.members && (isFile || text !== undefined) ? "PS" : "PDS");
    const attributes = completeAttributes(name, { ...allocation, dataOrg });
    const members = new Map<string, Content>();
    const recordsOf = (source: DeclaredLevel, member: string): string[] => {
      const file = this.#locate(source);
      if (file) return readRecords(file, attributes, this.#codePage, this.#nameOf(file));
      if (source.text === undefined) return members.get(member)?.records ?? [];
      return fitRecords(toRecords(source.text), attributes, fullName(name, member));
    };
    if (!isPartitioned(attributes)) {
      return [[name, { attributes, members: members.set("", { records: recordsOf({ text, path }, "") }) }]];
    }
    if (text !== undefined) throw new HllxError("BAD_CONFIG", "a library has members, not text.");
    const files = location === undefined ? [] : isFile ? [location] : listFolder(location, this.#nameOf).files;
    for (const [member, records] of readMembers(files, attributes, this.#codePage, this.#nameOf)) {
      members.set(member, { records });
    }

    const stacks = new Map<string, Content>();
    for (const [member, { levels = [], load, ...newest }] of Object.entries(listed)) {
      let current: Content | undefined;
      let stack: string[] = [];
      for (const level of [newest, ...levels].reverse()) {
        const records = recordsOf(level, member);
        stack = stackAfterAdding({ current, stack, label: fullName(name, member) }, records);
        current = contentOf(level, records, current);
      }
      if (current) members.set(member, { ...current, load });
      if (stack.length > 0) stacks.set(member, { records: stack });
    }
    const deltaLib = attributes.baseline?.deltaLib;
    const all: [string, Declared][] = [[name, { attributes, members }]];
    if (deltaLib) all.push([deltaLib, { attributes: deltaAttributes(deltaLib, attributes), members: stacks }]);
    return all;
  }
}

/** A level with a date has statistics: those that it states, and the rest as if it had been saved over `older`. */
function contentOf(level: DeclaredLevel, records: string[], older: Content | undefined): Content {
  const date = level.dateLastModified || level.dateCreated;
  if (!date) return { records };
  const stamp = { date, time: (level.timeLastModified ?? "").padEnd(6, "0"), user: level.lastUpdater ?? "" };
  const next = nextStatistics(older, records, stamp);
  const { version = next.version, modLevel = next.modLevel } = level;
  return { records, statistics: { ...next, dateCreated: level.dateCreated || next.dateCreated, version, modLevel } };
}
