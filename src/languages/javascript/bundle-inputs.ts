// All that decides what a bundle holds, as facts about files that can be checked again without esbuild.
import { hash } from "node:crypto";
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Plugin } from "esbuild";

/** `content` is what a file holds. `candidates` is the files that an import of a path could mean. */
export type Fact = [kind: "content" | "candidates", path: string, digest: string];

const maxFileBytes = 10_000_000;
const plainFile = /\.(?:[cm]?[jt]s|json|txt)$/i;

const readers: Record<Fact[0], (path: string) => string | Buffer> = {
  content(path) {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size <= maxFileBytes ? Buffer.concat([Buffer.of(1), readFileSync(path)]) : "";
  },
  // esbuild tries other endings and, on some disks, other letter case.
  candidates(path) {
    const stem = basename(path).toLowerCase().split(".")[0] ?? "";
    const names = readdirSync(dirname(path)).filter((name) => name.toLowerCase().split(".")[0] === stem);
    return JSON.stringify(names.sort().map((name) => describeEntry(join(dirname(path), name))));
  },
};

function describeEntry(path: string): unknown {
  return [path, realpathSync(path), statSync(path).isFile()];
}

/** Nothing if it cannot be read. */
function digestOf(kind: Fact[0], path: string): string | undefined {
  try {
    return hash("sha256", readers[kind](path));
  } catch {
    return undefined;
  }
}

export function stillHold(facts: Fact[]): boolean {
  return facts.every(([kind, path, digest]) => digestOf(kind, path) === digest);
}

/** Watches one build. Each fact is noted before esbuild acts on it, so a save during the build shows as a change. */
export class BundleInputs {
  readonly #facts = new Map<string, Fact>();
  #isComplete = true;

  /** Goes before any other plugin, and changes nothing. The build needs `metafile`. */
  readonly plugin: Plugin = {
    name: "hllx-inputs",
    setup: (build) => {
      build.onResolve({ filter: /./ }, ({ path, kind, resolveDir }) => {
        if (kind === "entry-point" || /^\.\.?\/[^?#]*$/.test(path)) this.#noteImport(resolve(resolveDir, path));
        else if (!path.startsWith("hllx/")) this.#isComplete = false;
        return undefined;
      });
      build.onLoad({ filter: /./, namespace: "file" }, ({ path }) => {
        this.#noteFile(path);
        return undefined;
      });
      build.onEnd(({ metafile }) => {
        // An import that failed within `try`, or one of a pattern, is left as external.
        const imports = Object.values(metafile?.inputs ?? {}).flatMap((input) => input.imports);
        if (imports.some(({ external, path }) => external && path !== "<runtime>")) this.#isComplete = false;
      });
    },
  };

  /** Nothing if the bundle depends on more than is known here: packages and folders have many ways to resolve. */
  facts(): Fact[] | undefined {
    const facts = [...this.#facts.values()];
    return this.#isComplete && facts.length > 0 && stillHold(facts) ? facts : undefined;
  }

  #noteFile(path: string): void {
    this.#note("content", path);
    this.#noteManifestsAbove(path);
    // Another language's loader may read more files, and esbuild reads the source map that a file names.
    if (!plainFile.test(path) || this.#mentions(path, "sourceMappingURL")) this.#isComplete = false;
  }

  #mentions(path: string, text: string): boolean {
    return this.#isComplete && readers.content(path).includes(text);
  }

  #noteImport(path: string): void {
    this.#note("candidates", path);
    this.#noteManifestsAbove(path);
    try {
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) this.#isComplete = false;
    } catch {
      this.#isComplete = false;
    }
  }

  /** A package.json says whether a file is a module and has side effects, and with "browser" can swap it for any other. */
  #noteManifestsAbove(path: string): void {
    for (let folder = dirname(path), below = path; folder !== below; below = folder, folder = dirname(folder)) {
      const manifest = join(folder, "package.json");
      if (!this.#note("content", manifest)) return;
      if (this.#mentions(manifest, '"browser"')) this.#isComplete = false;
    }
  }

  /** Whether it was new. */
  #note(kind: Fact[0], path: string): boolean {
    if (this.#facts.has(kind + path)) return false;
    const digest = digestOf(kind, path);
    if (digest === undefined) this.#isComplete = false;
    this.#facts.set(kind + path, [kind, path, digest ?? ""]);
    return true;
  }
}
