// vi.mock replaces a module in the test's process. An exit is bundled from its files, so the mock would silently miss it.
import { relative, sep } from "node:path";
import { HllxError } from "../common/errors.ts";
import type { Bundle } from "../languages/language.ts";

/** vitest has no public list of mocks. One of our tests fails if vitest removes this private API. */
interface Mocker {
  resolveMocks?(): Promise<void>;
  getMockerRegistry?(): {
    keys(): Iterable<string>;
    get(url: string): { id: string } | undefined;
    getById(id: string): unknown;
  };
}

const warned = new Set<string>();

/** A package counts as one module, since an exit may get another of its files than Node does. */
function moduleOf(path: string): string {
  const file = path.replaceAll(sep, "/");
  return /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? file;
}

/** Says so if the test has mocked one of the bundle's modules: with an error from version 2 of hllx.yaml on. */
export async function reportMocks(bundle: Bundle, version: number): Promise<void> {
  const mocker = (globalThis as { __vitest_mocker__?: Mocker }).__vitest_mocker__;
  await mocker?.resolveMocks?.();
  const registry = mocker?.getMockerRegistry?.();
  const ids = [...(registry?.keys() ?? [])].flatMap((url) => registry?.get(url)?.id ?? []);
  // vi.unmock removes only the id.
  const mocked = new Set(ids.filter((id) => registry?.getById(id)).map(moduleOf));
  const file = mocked.size > 0 && bundle.files.find((each) => mocked.has(moduleOf(each)));
  if (!file) return;
  const name = moduleOf(file.includes("node_modules") ? file : relative(bundle.dir, file));
  const message =
    `vi.mock cannot replace ${name} in ${bundle.name}: an exit is bundled from its files and runs in another process. ` +
    "Stub its requests with host.stub, give testHost other settings, or test the module by importing it.";
  if (version >= 2) throw new HllxError("BAD_INPUT", message);
  if (!warned.has(message)) console.warn(message);
  warned.add(message);
}
