// The limits on hllx.yaml, and on the files and credentials that it names.
import { rootCertificates } from "node:tls";
import { loadConfig } from "../../src/config/load.ts";
import { readVariables } from "../../src/config/variables.ts";
import { openHost } from "../../src/host/host.ts";
import { secureContextOf } from "../../src/services/http/tls.ts";
import { maskValue } from "../../src/trace/mask/index.ts";
import { httpServer } from "../../test/support/http-server.ts";
import { fileTrial, filled, folderWith, type Trial } from "./trial.ts";

const load = (exits: string): void =>
  void loadConfig(folderWith({ "hllx.yaml": `exits:\n  PCRE0101: ${exits}`, "a.ts": "" }));
const loadSettings = (settings: string): void => load(`{ module: a.ts, settings: ${settings} }`);

function readEnvFile(size: number): string | undefined {
  const warnings: string[] = [];
  readVariables(folderWith({ ".env": filled(size, "NAME=value\n") }), (text) => warnings.push(text));
  return warnings[0];
}

/** In a host of its own, since a host keeps its token. */
async function getToken(size: number): Promise<string | undefined> {
  const server = await httpServer((response) => response.end('{"access_token":"a1b2c3d4"}'.padEnd(size)));
  const { origin } = server;
  const dir = folderWith({
    "hllx.yaml": `exits: { PCRE0101: { module: a.ts, allow: { http: ["${origin}"] } } }
http: { "${origin}": { oauth: { tokenUrl: "${origin}/token", clientId: a, clientSecret: "\${TRIAL_SECRET}" } } }`,
    ".env": "TRIAL_SECRET=made-up",
    "a.ts": `import { defineExit } from "hllx/exit";
export default defineExit("PCRE", async ({ http }) => void (await http.get("${origin}")));`,
  });
  const host = await openHost({ dir });
  const { failure } = await host.call("PCRE0101", {}).finally(() => Promise.all([host.close(), server.close()]));
  return failure?.message;
}

/** What is left unmasked of a credential where it is repeated without a name. */
function leftOfCredential(length: number): string | undefined {
  const password = "Q7".padEnd(length, "x");
  return /Q7x{9}/.exec(maskValue({ password, note: password }).note)?.[0];
}

// prettier-ignore
export const settingsTrials: Trial[] = [
  { row: "Exits on one point", limit: 32, says: /32/, attempt: (n) => load(`[${Array(n).fill("a.ts").join(", ")}]`) },
  { row: "One exit's settings", limit: 100_000, far: 900_000, says: /100,000/, attempt: (n) => loadSettings(`{"a":"${"x".repeat(n - 8)}"}`) },
  { row: "One exit's settings", limit: 32, says: /32 levels/, attempt: (n) => loadSettings(`${"{ a: ".repeat(n)}x${" }".repeat(n)}`) },
  { row: ".env", limit: 1_000_000, says: /1,000,000/, attempt: readEnvFile },
  fileTrial("A file that `tls` names", 1_000_000, "ca.pem", (n) => filled(n, `${rootCertificates[0]}\n`), (_, dir) => secureContextOf({ ca: "ca.pem" }, dir)),
  { row: "An OAuth token server's answer", limit: 100_000, far: 100e6, says: /100,000/, attempt: getToken },
  { row: "Credentials that masking searches for", limit: 16_000, says: /^Q7x/, attempt: leftOfCredential },
];
