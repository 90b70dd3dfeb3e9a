import { join } from "node:path";
import { openZmf } from "../../../src/services/zmf/index.ts";
import { folder, root } from "../../support/project.ts";

/** A local ZMF on the demo site, or on a site file with this content, and all that it warned of or logged. */
export function zmfOn(site?) {
  const dir = site === undefined ? join(root, "samples") : folder({ "site.yaml": site });
  const warnings = [];
  const logged = [];
  const log = { warn: (details) => logged.push(details.warning) };
  const caller = { userid: "WSER58", origin: "XML", depth: 0, warn: (message) => warnings.push(message) };
  const zmf = openZmf({ dir, site: join(dir, "site.yaml"), codePage: "1047", stateDir: folder({}), log });
  return {
    zmf,
    caller,
    warnings,
    logged,
    list: (request) => zmf.call("PARMS APL LIST", request, caller),
    send: (input) => zmf.xml(input, caller, "in.xml"),
  };
}

/** A PARMS APL LIST message whose body is on line 5. */
export function message(body) {
  return `<?xml version="1.0"?>
<service name="PARMS">
<scope name="APL">
<message name="LIST">
${body}
</message>
</scope>
</service>
`;
}
