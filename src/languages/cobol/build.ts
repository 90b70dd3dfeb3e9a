// Builds a COBOL exit into one executable, which is kept for as long as nothing that went into it changes.
import { hash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync } from "node:fs";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { HllxError, messageOf } from "../../common/errors.ts";
import { ownVersion } from "../../common/own-files.ts";
import { Semaphore } from "../../common/semaphore.ts";
import { nameIn } from "../language.ts";
import { keepBuild, removeUnusedBuilds } from "./build-cache.ts";
import { compile, compiledName, dialect, executableName, findCompiler } from "./build-compiler.ts";
import { declarationOf, findSources, parameterOf, type Member } from "./build-sources.ts";
import type { CobolBundle, CobolProject, Compilation } from "./build-types.ts";
import { requireConfinement } from "./confine.ts";
import { driverFiles } from "./driver/source.ts";
import { programsIn } from "./source.ts";

const compilers = new Semaphore(availableParallelism());
const recordName = "compilation.json";
const cutText = "the code goes on after column 72, where the compiler stops reading.";

/** Throws BAD_EXIT. */
export async function buildCobol(path: string, project: CobolProject): Promise<CobolBundle> {
  const name = nameIn(project.dir, path);
  const { unconfined } = project.settings;
  // On another system, installing the compiler would not help.
  if (process.platform !== "linux") await requireConfinement(name, unconfined);
  const compiler = findCompiler(name);
  await requireConfinement(name, unconfined);

  const sources = findSources(path, project);
  const members = [...sources.programs, ...sources.copybooks.values()];
  const sourceHash = hash("sha256", JSON.stringify(members.map(({ file, lines }) => [file, lines])));
  const tools = [ownVersion(), compiler.edition, dialect, driverFiles().map((file) => readFileSync(file, "utf8"))];
  const dir = realpathSync(project.dir);
  const cache = join(dir, ".hllx", "cache", "cobol");
  const folder = join(cache, hash("sha256", JSON.stringify([sourceHash, tools])).slice(0, 32));
  const compilation =
    readCached(folder) ??
    (await compilers.run(() => buildInto(folder, name, (draft) => compile(sources, draft, compiler, unconfined))));
  keepBuild(folder);

  const [{ tokens }] = sources.programs;
  const own = members.filter((member): member is Required<Member> => member.path !== undefined);
  const cut = own.flatMap(({ file, cutLines }) => cutLines.map((line) => ({ file, line, text: cutText })));
  const using = parameterOf(tokens);
  const declaration = declarationOf(sources);
  return {
    ...{ language: "cobol", name, dir, code: "", hash: sourceHash, files: own.map((member) => member.path) },
    sourceMap: JSON.stringify({ version: 3, sources: [], names: [], mappings: "" }),
    ...compilation,
    warnings: [
      ...cut.map((each) => ({ ...each, severity: "warning" as const, code: "COBOL_LINT" })),
      ...compilation.warnings,
    ],
    executable: join(folder, executableName),
    runtime: { read: compiler.folders, env: compiler.env },
    entry: programsIn(tokens)[0]?.value ?? "",
    names: own.map(({ file }) => compiledName(file)),
    parameter: using && declaration && { name: using.value, place: { file: name, line: using.line }, ...declaration },
  };
}

function readCached(folder: string): Compilation | undefined {
  try {
    if (!existsSync(join(folder, executableName))) return undefined;
    return JSON.parse(readFileSync(join(folder, recordName), "utf8")) as Compilation;
  } catch {
    return undefined;
  }
}

/** Each file appears whole or not at all, so several processes may build the same exit at once. */
async function buildInto(
  folder: string,
  name: string,
  build: (draft: string) => Promise<Compilation>,
): Promise<Compilation> {
  let draft: string | undefined;
  try {
    mkdirSync(dirname(folder), { recursive: true, mode: 0o700 });
    draft = mkdtempSync(`${folder}.draft-`);
    const compilation = await build(draft);
    writeFileSync(join(draft, recordName), JSON.stringify(compilation));
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    for (const file of [executableName, recordName]) renameSync(join(draft, file), join(folder, file));
    removeUnusedBuilds(dirname(folder));
    return compilation;
  } catch (cause) {
    if (!(cause instanceof Error && "syscall" in cause)) throw cause;
    throw new HllxError("BAD_EXIT", `${name}: its build cannot be kept in .hllx/cache: ${messageOf(cause)}`, { cause });
  } finally {
    if (draft) rmSync(draft, { recursive: true, force: true });
  }
}
