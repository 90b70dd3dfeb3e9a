import { existsSync } from "node:fs";
import { join } from "node:path";
import { builtInLayouts, type Layouts } from "../../../areas/layouts.ts";
import { readPoint, unlistedWarning } from "../../../areas/points.ts";
import { HllxError, messageOf } from "../../../common/errors.ts";
import { excerpt } from "../../../common/text.ts";
import { loadConfig } from "../../../config/load.ts";
import { readUserid } from "../../../host/identity.ts";
import { readPlace } from "../../../services/datasets/arguments.ts";
import { print, printError } from "../../terminal.ts";
import { relayExec } from "./exec.ts";

export interface RelayOptions {
  dir: string;
  url: string;
  user: string;
  secretDataset: string;
  ifUnreachable: "refuse" | "proceed";
  timeout: string;
}

export function printRelay(name: string, options: RelayOptions): void {
  const { dir } = options;
  const hasProject = dir !== "." || existsSync(join(dir, "hllx.yaml"));
  print(relayFor(name, options, hasProject ? loadConfig(dir).layouts : builtInLayouts));
  const point = readPoint(name);
  if (!point.listed) printError(unlistedWarning(point));
}

/** The exec, once the options have been checked. */
export function relayFor(name: string, options: Omit<RelayOptions, "dir">, layouts: Layouts): string {
  const point = readPoint(name);
  return relayExec({
    point: point.name,
    layout: layouts[point.area],
    url: readUrl(options.url),
    user: readUserid(options.user),
    secretDataset: readDataset(options.secretDataset),
    proceedIfUnreachable: options.ifUnreachable === "proceed",
    timeoutSeconds: readTimeout(options.timeout),
  });
}

function refuse(message: string): never {
  throw new HllxError("BAD_INPUT", message);
}

/** The URL is not repeated in an error, since it may hold a password. */
function readUrl(text: string): URL {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol)) refuse("--url should be like http://hllx.example.com:8080.");
  if (url.username || url.password) refuse("--url cannot hold a login. Use --user and --secret-dataset.");
  if (url.search || url.hash) refuse("--url cannot have a query or a fragment.");
  // Other characters differ between code pages, or mean something to REXX or CMNURIRX.
  if (!/^[\w.-]+$/.test(url.hostname)) refuse("--url needs a host name or an IPv4 address.");
  if (!/^[\w./%-]*$/.test(url.pathname)) refuse("The path of --url may have only letters, digits and . / _ - %.");
  return url;
}

function readDataset(text: string): string {
  if (/hllx_/i.test(text)) refuse("--secret-dataset takes the name of a data set, not the secret itself.");
  try {
    const { name, member } = readPlace(text);
    return member ? `${name}(${member})` : name;
  } catch (error) {
    return refuse(`--secret-dataset: ${messageOf(error)}`);
  }
}

function readTimeout(text: string): number {
  if (/^[1-9]\d{0,2}$/.test(text) && Number(text) <= 300) return Number(text);
  return refuse(`--timeout should be a number of seconds from 1 to 300, not "${excerpt(text)}".`);
}
