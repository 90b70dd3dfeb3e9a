import { join } from "node:path";
import { onTestFinished } from "vitest";
import { openZmf } from "../../../../src/services/zmf/index.ts";
import { PackageStore } from "../../../../src/services/zmf/packages/store.ts";
import { folder, writeFiles } from "../../../support/project.ts";

/** A project whose stored packages outlast edits of its site file. `store` is a second connection to them. */
export function projectOn(site, options = {}) {
  const dir = folder();
  const logged = [];
  const log = { warn: (details) => logged.push(details.warning) };
  let zmf;
  function edit(text) {
    zmf?.close();
    writeFiles(dir, { "site.yaml": text });
    zmf = openZmf({ dir, site: join(dir, "site.yaml"), codePage: "1047", stateDir: dir, log, ...options });
  }
  edit(site);
  const store = new PackageStore(dir);
  onTestFinished(() => [zmf, store].forEach((open) => open.close()));
  const call = (name, request, userid = "WSER58") =>
    zmf.call(name, request, { userid, origin: "XML", depth: 0, warn() {} });
  return { dir, store, logged, edit, call };
}
