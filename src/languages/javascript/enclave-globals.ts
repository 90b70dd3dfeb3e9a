// The types of the web's globals are those of TypeScript's own library for workers, less all that an enclave lacks.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { enclaveGlobalNames } from "../../exit/web/groups.ts";

/** Globals whose types in that library promise much more than an enclave has. */
const ownDeclarations = `declare var self: typeof globalThis;
declare var navigator: { readonly userAgent: string };
interface Performance {
    readonly timeOrigin: number;
    now(): number;
}
declare var performance: Performance;
type TimerHandler = Function;
type Transferable = ArrayBuffer;
/** An exit has no such global. Where it is declared, Node's types agree with the ones in this file. */
declare var onmessage: never;
`;

/** The methods of `crypto.subtle` that an enclave lacks. */
const absentMethods = /^ {4}(?:decrypt|deriveBits|deriveKey|encrypt|generateKey|unwrapKey|wrapKey)\(.*\n/gm;

/** The top-level declarations in a file that is formatted as TypeScript's libraries are. */
function declarationsIn(source: string): { name: string; isValue: boolean; text: string }[] {
  const declaration = /^(interface|type|declare var|declare function) (\w+)(?:.*\{\n(?:.*\n)*?\};?|.*)\n/gm;
  return [...source.matchAll(declaration)].map(([text, kind = "", name = ""]) => ({
    name,
    isValue: kind.startsWith("declare"),
    text,
  }));
}

/** The declarations of the enclave's globals, and of each type that they mention. */
function webDeclarations(): string {
  const path = createRequire(import.meta.url).resolve("typescript/lib/lib.webworker.d.ts");
  const source = readFileSync(path, "utf8").replaceAll("\r", "").replace(absentMethods, "");
  const own = new Set(declarationsIn(ownDeclarations).map(({ name }) => name));
  const library = declarationsIn(source.replace(/^ *\/\*[^]*?\*\/\n/gm, "")).filter(
    ({ name, isValue }) => !own.has(name) && (!isValue || enclaveGlobalNames.includes(name)),
  );
  const byName = Map.groupBy(library, ({ name }) => name);
  const needed = new Set(enclaveGlobalNames);
  for (const name of needed) {
    for (const { text } of byName.get(name) ?? []) for (const [word] of text.matchAll(/\b[A-Z]\w+/g)) needed.add(word);
  }
  return library.flatMap(({ name, text }) => (needed.has(name) ? text : [])).join("");
}

/** Type declarations for the globals that an enclave adds to standard JavaScript. */
export const enclaveGlobals = `// What an exit has beyond standard JavaScript. hllx writes this file.
${ownDeclarations}// The rest is from TypeScript's lib.webworker.d.ts: copyright Microsoft Corporation, Apache License 2.0.
${webDeclarations()}`;
