import { HllxError, messageOf } from "../../../common/errors.ts";
import { openHost, type OpenHost } from "../../../host/host.ts";
import { listenForCommands } from "../../../host/operator/listen.ts";
import { readCertificate } from "../../../server/certificate.ts";
import { startServer } from "../../../server/index.ts";
import { openUsers, type Users } from "../../../server/users/index.ts";
import { securityWarnings } from "../../../config/security-warnings.ts";
import { loadSite } from "../../../services/zmf/site-loader.ts";
import type { CommonOptions } from "../../options.ts";
import { printError, print, status } from "../../terminal.ts";

export interface ServeOptions extends CommonOptions {
  port: number;
  host: string;
  cert?: string;
  key?: string;
  allowHost?: string[];
  trustProxy?: string[];
}

/** Runs until a signal says to stop. */
export async function serve(options: ServeOptions): Promise<void> {
  const { dir, json, port, host: address, cert, key, allowHost, trustProxy } = options;
  if (key !== undefined && cert === undefined) throw new HllxError("BAD_INPUT", "--key needs --cert.");
  const tls = cert === undefined ? undefined : readCertificate(cert, key);
  const stopped = stopSignal();
  const host = await openHost({ dir });
  const loadWarning = await tryExits(host);
  const users = openUsers(host.config);
  const stopCommands = await listenForCommands(host);
  try {
    const site = await loadSite(host.config.zmf.site, host.config);
    const unprotected = securityWarnings(host.config, site);
    site.close();
    for (const warning of unprotected) host.log.warn({ warning }, "HLXE004W hllx.yaml has a warning");
    const server = await startServer({ host, users, port, address, tls, names: allowHost, trustProxy });
    const { url } = server;
    const exposed = url.startsWith("http:") && !/^http:\/\/(?:127\.|\[::1\])/.test(url);
    const clearText = exposed ? "Secrets will cross the network unencrypted. Give --cert, or put TLS in front." : "";
    for (const warning of [
      ...host.config.warnings,
      ...unprotected,
      loadWarning,
      tls?.warning,
      clearText,
      await usersWarning(users),
    ]) {
      if (warning) printError(`warning: ${warning}`);
    }
    host.log.info({ url }, "HLXS001I The server is listening");
    print(json ? JSON.stringify({ url, pid: process.pid }) : `hllx is listening on ${url}`);

    host.log.info({ signal: await stopped }, "HLXS002I The server is stopping");
    await server.close();
  } finally {
    stopCommands();
    await host.close();
    await users.close();
  }
}

/** Runs the top level of each module. A version 1 project starts even if one fails, and so gets a warning instead. */
async function tryExits(host: OpenHost): Promise<string | undefined> {
  try {
    await host.tryModules();
    return undefined;
  } catch (error) {
    if (error instanceof HllxError && host.config.version === 1) return `these exits will fail:\n${error.message}`;
    await host.close();
    throw error;
  }
}

async function usersWarning(users: Users): Promise<string | undefined> {
  try {
    if ((await users.list()).length > 0) return undefined;
    return "There are no users, so nobody can log in. `hllx user add ID` makes one, with no restart.";
  } catch (error) {
    return `Nobody can log in until the users can be read. ${messageOf(error)}`;
  }
}

/** Signals within this time count as one, because bin/restart.js forwards Ctrl-C after 2 s. */
const repeatedSignalMs = 3000;

/** Resolves on the first signal. A second signal ends the process at once. */
function stopSignal(): Promise<string> {
  let firstMs: number | undefined;
  return new Promise((resolve) => {
    const onSignal = (signal: string): void => {
      if (performance.now() - (firstMs ??= performance.now()) > repeatedSignalMs) process.exit(status.failed);
      resolve(signal);
    };
    process.on("SIGTERM", onSignal).on("SIGINT", onSignal);
  });
}
