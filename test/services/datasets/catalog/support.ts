import { join } from "node:path";
import { onTestFinished } from "vitest";
import { openZmf } from "../../../../src/services/zmf/index.ts";
import { memoryLog } from "../../../support/log.ts";

/** A local ZMF whose state is in `dir`, at 23:30 UTC on 1 March 2026, which is 2 March in its zone. */
export function open(dir, site = join(dir, "site.yaml")) {
  const now = () => Date.UTC(2026, 2, 1, 23, 30);
  const zmf = openZmf({ dir, site, codePage: "1047", stateDir: dir, log: memoryLog(), timeZone: "Europe/Berlin", now });
  onTestFinished(() => zmf.close());
  const warnings = [];
  const caller = { userid: "WSER58", origin: "XML", depth: 0, warn: (message) => warnings.push(message) };
  const dss = (name, request) => zmf.call(name.includes(" ") ? name : `DSS SERVICE ${name}`, request, caller);
  return { catalog: zmf.catalog(), dss, warnings };
}
