// Finds every file that an exit needs. The compiler gets copies of these, and sees no other file of the project.
import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { copybookOf, memberOf } from "../../areas/copybook/index.ts";
import { areaNames } from "../../areas/layouts.ts";
import { DiagnosticError } from "../../common/diagnostics.ts";
import { didYouMean } from "../../common/suggest.ts";
import { excerpt, grouped } from "../../common/text.ts";
import { nameIn } from "../language.ts";
import { memberName } from "../rexx/host/files.ts";
import type { CobolProject } from "./build-types.ts";
import { after, callsIn, is, programsIn, readSource, sourceOf, tokensOf, type Source, type Token } from "./source.ts";

const maxFiles = 500;
const maxLines = 200_000;
const problemsShown = 100;
const programFiles = /^[^.]+$|\.(?:cbl|cob)$|\)$/i;
const copybookFiles = /^[^.]+$|\.(?:cpy|copy|cbl|cob|txt)$|\)$/i;

/** The modules that the driver has. */
export const suppliedModules = ["BPXWDYN", "CEEFRST", "CEEGTST", "CMNLPOOL", "SERXMLAC"];

export interface Member extends Source {
  /** Absent for a copybook that hllx generates. */
  path?: string;
  tokens: Token[];
}

export interface Sources {
  /** The exit, and then its subprograms. */
  programs: [Member, ...Member[]];
  /** By the name that COPY uses, in upper case. */
  copybooks: Map<string, Member>;
}

/** A copybook's name for the compiler, which does not take @, # and $ in one. It keeps its length, and so its columns. */
export const copyName = (name: string): string => name.replace(/[@#$]/g, "_");

/** The path of each member in these folders. If a name occurs twice, the first folder wins, and there a copybook. */
function membersOf(folders: readonly string[], fileNames: RegExp): Map<string, string> {
  const members = new Map<string, string>();
  for (const folder of folders.filter((each) => statSync(each, { throwIfNoEntry: false })?.isDirectory())) {
    const names = readdirSync(folder).filter((name) => fileNames.test(name));
    const isProgram = (name: string): number => Number(/\.(?:cbl|cob)$/i.test(name));
    for (const name of names.sort().sort((one, other) => isProgram(one) - isProgram(other))) {
      const path = join(folder, name);
      if (members.has(memberName(name)) || !statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
      members.set(memberName(name), path);
    }
  }
  return members;
}

/** Throws BAD_EXIT. */
export function findSources(path: string, project: CobolProject): Sources {
  const { dir, codePage, layouts, settings } = project;
  const copybookPaths = membersOf([...settings.copybooks, dirname(path)], copybookFiles);
  const programPaths = membersOf([...settings.library, dirname(path)], programFiles);
  const copybooks = new Map<string, Member>();
  const problems: { file: string; line?: number; text: string }[] = [];
  function report({ file, line }: Token, text: string): void {
    if (problems.push({ file, line, text }) === problemsShown) throw new DiagnosticError("BAD_EXIT", problems);
  }
  let files = 0;
  let lines = 0;

  function read(from: string): Member {
    const source = readSource(from, nameIn(dir, from), codePage);
    files++;
    return { ...source, path: realpathSync(from), tokens: tokensOf(source) };
  }

  function readCopybook(name: string): Member | undefined {
    // The name becomes that of the compiler's copy.
    if (!/^[\w@#$][\w@#$.-]*$/.test(name)) return undefined;
    const found = copybookPaths.get(memberName(name));
    if (found) return read(found);
    const area = areaNames.find((each) => memberOf(each) === memberName(name));
    const source = area && sourceOf(copybookOf(layouts[area]), name);
    return source && { ...source, tokens: tokensOf(source) };
  }

  /** Adds a member's words to `tokens`, with each copybook in the place of its COPY. */
  function expand(member: Member, tokens: Token[], within: readonly Member[] = []): Token[] {
    if (files > maxFiles || (lines += member.lines.length) > maxLines) {
      const text = `with this, the exit is over the limit of ${maxFiles} files or ${grouped(maxLines)} lines.`;
      throw new DiagnosticError("BAD_EXIT", [{ file: member.file, text }]);
    }
    for (const [at, token] of member.tokens.entries()) {
      tokens.push(token);
      if (is(member.tokens[at - 1], "EXEC")) {
        report(token, `EXEC ${excerpt(token.value)} cannot run here: GnuCOBOL has no precompiler for it.`);
      }
      if (!is(member.tokens[at - 1], "COPY")) continue;
      const name = token.value.toUpperCase();
      const copybook = copybooks.get(name) ?? readCopybook(name);
      if (!copybook) {
        const hint = didYouMean(name, [...copybookPaths.keys(), ...areaNames.map(memberOf)]);
        report(
          token,
          `there is no copybook ${excerpt(name)} beside the exit or in a folder of cobol.copybooks.${hint}`,
        );
      } else if (within.includes(copybook)) report(token, `${name} copies itself.`);
      else if ([...copybooks.keys()].some((other) => other !== name && copyName(other) === copyName(name))) {
        report(token, `the name ${name} differs from another copybook's only in @, # or $. Rename one of them.`);
      } else {
        copybooks.set(name, copybook);
        tokens.push({ ...token, kind: "symbol", value: "." });
        expand(copybook, tokens, [...within, copybook]);
      }
    }
    return tokens;
  }

  const programs: Sources["programs"] = [read(path)];
  const known = new Set(suppliedModules);
  for (const program of programs) {
    const tokens = expand(program, []);
    const own = programsIn(tokens);
    if (own.length === 0) problems.push({ file: program.file, text: "has no PROGRAM-ID, so it is no COBOL program." });
    for (const { value } of own) known.add(value);
    const calls = callsIn(tokens);
    // A name that is computed may come from any literal, such as one in a table.
    const literals = calls.some(({ names }) => names.length === 0) ? tokens.filter(({ kind }) => kind === "text") : [];
    for (const name of [...calls.flatMap(({ names }) => names), ...literals.map(({ value }) => value.trim())]) {
      const found = programPaths.get(name);
      if (known.has(name) || !found || found === path) continue;
      known.add(name);
      const subprogram = read(found);
      const [id] = programsIn(subprogram.tokens);
      if (id && id.value !== name)
        report(id, `${basename(found)} is called as ${name}, so its PROGRAM-ID must be that.`);
      programs.push(subprogram);
    }
  }
  if (problems.length > 0) throw new DiagnosticError("BAD_EXIT", problems);
  return { programs, copybooks };
}

/** The name of the record that the exit receives. */
export function parameterOf(tokens: readonly Token[]): Token | undefined {
  const at = tokens.findIndex((token, index) => is(token, "PROCEDURE") && is(tokens[index + 1], "DIVISION"));
  if (at < 0 || !is(tokens[at + 2], "USING")) return undefined;
  return tokens.slice(at + 3, at + 6).find((token) => !is(token, "BY", "REFERENCE"));
}

/** The text that declares that record: a copybook, or else the exit's LINKAGE SECTION with its other lines blank. */
export function declarationOf({ programs: [exit], copybooks }: Sources): { file: string; text: string } | undefined {
  const parameter = parameterOf(exit.tokens);
  if (!parameter) return undefined;
  const declares = ({ tokens }: Member): boolean =>
    tokens.some((token, at) => is(token, parameter.value) && is(tokens[at - 1], "01", "1"));
  const copybook = declares(exit) ? undefined : [...copybooks.values()].find(declares);
  if (copybook) return { file: copybook.file, text: copybook.lines.join("\n") };
  const start = after(exit.tokens, "LINKAGE")[0]?.line ?? 0;
  const end = after(exit.tokens, "PROCEDURE")[0]?.line ?? 0;
  const lines = exit.lines.slice(0, end - 1).map((line, index) => (index < start ? "" : line));
  return { file: exit.file, text: lines.join("\n") };
}
