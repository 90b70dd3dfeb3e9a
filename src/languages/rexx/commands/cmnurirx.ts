// CMNURIRX: an HTTP request. Its settings, its messages and its body are each a stem with a count in `.0`.
import { excerpt, grouped } from "../../../common/text.ts";
import { createHttp, type HttpMethod, type HttpOptions } from "../../../exit/http.ts";
import { upperCase } from "../charset.ts";
import type { BrokerClient } from "../exit/requests.ts";
import type { Variables } from "../runtime/types.ts";
import { serviceErrorOf, type Command } from "./session.ts";
import { countOf, linkParameters, setLines } from "./variables.ts";

const settingNames = ["Server", "Port", "Context", "Method", "URN", "Parm", "HTTPTimeout", "Trace"] as const;
const settingLine = new RegExp(`^(${settingNames.join("|")}) *= *(.*)$`, "is");

type SettingName = Uppercase<(typeof settingNames)[number]>;
type Settings = Partial<Record<Exclude<SettingName, "PARM">, string>> & { PARM: string[] };

const maxLines = 100_000;
/** The longest time that `http` accepts. */
const maxTimeoutSeconds = 3600;
const echoWidth = 100;

export const cmnurirx: Command = async (operands, { variables }, { broker }) => {
  const [settingsStem, messagesStem, bodyStem] = linkParameters(operands, variables).map((name) =>
    upperCase(name.trim()).replace(/\.?$/, "."),
  );
  let messages: string[] = [];
  let rc: number;
  try {
    if (settingsStem === undefined)
      refuse('it needs the names of its stems, as in "CMNURIRX inStem outStem jsonStem".');
    const settings = readSettings(readLines(settingsStem, variables), broker);
    const hasBody = bodyStem !== undefined && variables.get(`${bodyStem}0`);
    const body = hasBody ? readLines(bodyStem, variables) : [];
    const method = (settings.METHOD?.toUpperCase() ?? (body.length > 0 ? "POST" : "GET")) as HttpMethod;
    const url = urlOf(settings);
    if (/^Y/i.test(settings.TRACE ?? "")) messages = [`${method} ${url}`, ...body];
    const options = { ...optionsOf(method, body.join("\n")), ...timeoutOf(settings, broker) };
    const { ok, status, text } = await createHttp(broker.ask).request(method, url, options);
    const lines = text ? text.trimEnd().split(/\r?\n/) : [];
    messages = messages.concat(`HTTP status ${status}`, ok ? lines : lines.flatMap(wrapped));
    rc = ok ? 0 : 8;
  } catch (error) {
    const refusal = serviceErrorOf(error);
    broker.warn(`CMNURIRX: ${refusal.message}`);
    messages.push(refusal.message);
    rc = refusal.rc;
  }
  if (messagesStem !== undefined) setLines(variables, messagesStem, messages);
  return rc;
};

/** A malformed request has the RC that `http` gives one. */
function refuse(message: string): never {
  throw Object.assign(new Error(message), { name: "ServiceError", rc: 12 });
}

function readLines(stem: string, variables: Variables): string[] {
  const count = countOf(variables.get(`${stem}0`));
  if (count === undefined || count > maxLines) {
    refuse(`${excerpt(stem)}0 should hold the number of lines, at most ${grouped(maxLines)}.`);
  }
  return Array.from(
    { length: count },
    (_, i) =>
      variables.get(`${stem}${i + 1}`) ?? refuse(`${excerpt(stem)}${i + 1} is not set, but the count is ${count}.`),
  );
}

function readSettings(lines: string[], { warn }: BrokerClient): Settings {
  const settings: Settings = { PARM: [] };
  for (const line of joinContinued(lines.map((each) => each.trim()))) {
    const [, name, value = ""] = settingLine.exec(line) ?? [];
    const key = name?.toUpperCase() as keyof Settings | undefined;
    if (key === "PARM") {
      if (value !== "") settings.PARM.push(value);
    } else if (key !== undefined) settings[key] = value || undefined;
    else if (line !== "" && !line.startsWith("*")) {
      warn(`CMNURIRX skipped "${excerpt(line)}". It knows ${settingNames.join("=, ")}=.`);
    }
  }
  return settings;
}

/** An asterisk at the end continues Server=, URN= or Parm=. On the last line it is part of the value. */
function joinContinued(lines: string[]): string[] {
  const joined: string[] = [];
  let pieces: string[] = [];
  for (const [i, line] of lines.entries()) {
    const mayContinue = pieces.length > 0 || /^(?:SERVER|URN|PARM) *=/i.test(line);
    if (mayContinue && line.endsWith("*") && i + 1 < lines.length) pieces.push(line.slice(0, -1));
    else {
      joined.push(pieces.join("") + line);
      pieces = [];
    }
  }
  return joined;
}

function timeoutOf({ HTTPTIMEOUT }: Settings, { warn }: BrokerClient): HttpOptions {
  if (HTTPTIMEOUT === undefined) return {};
  const seconds = countOf(HTTPTIMEOUT);
  if (seconds) return { timeoutMs: Math.min(seconds, maxTimeoutSeconds) * 1000 };
  warn(`CMNURIRX skipped HTTPTimeout=${excerpt(HTTPTIMEOUT)}. It should be a whole number of seconds, from 1.`);
  return {};
}

/** Each character is one byte on the mainframe. */
function wrapped(line: string): string[] {
  const count = Math.max(1, Math.ceil(line.length / echoWidth));
  return Array.from({ length: count }, (_, i) => line.slice(i * echoWidth, (i + 1) * echoWidth));
}

/** Only the first equals sign separates the name from the value. */
function encodeParameter(parameter: string): string {
  return encodeURIComponent(parameter.toWellFormed()).replace("%3D", "=");
}

function urlOf({ SERVER, PORT, CONTEXT = "zmfevent", URN, PARM }: Settings): string {
  if (SERVER === undefined) refuse("no line gives Server=.");
  const [, scheme = PORT === "443" ? "https" : "http", host, ownPort] =
    /^(?:(https?):\/\/)?([\w.-]+|\[[\da-f:]+\])(?::(\d+))?\/?$/i.exec(SERVER) ?? [];
  if (host === undefined) refuse(`Server= should be a host's name or address, not "${excerpt(SERVER)}".`);
  const port = PORT ?? ownPort;
  if (port !== undefined && !/^\d{1,5}$/.test(port)) refuse(`Port= should be a number, not "${excerpt(port)}".`);
  const isDefault = port === undefined || port === (scheme.toLowerCase() === "https" ? "443" : "80");
  const path = URN ?? `${CONTEXT}/event/hllx`;
  const query = PARM.length === 0 ? "" : (path.includes("?") ? "&" : "?") + PARM.map(encodeParameter).join("&");
  return `${scheme}://${host}${isDefault ? "" : `:${port}`}/${path.replace(/^\//, "")}${query}`;
}

/** Sends the body as `json` if that loses nothing, so that a TypeScript rewrite makes the same request. */
function optionsOf(method: HttpMethod, body: string): HttpOptions {
  if (body.trim() === "") return {};
  const json = exactJson(body);
  if (json === undefined) return { body, headers: { "content-type": "application/json" } };
  return method === "GET" || method === "HEAD" ? { query: json as HttpOptions["query"] } : { json };
}

function exactJson(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return JSON.stringify(value) === text.replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1") ? value : undefined;
  } catch {
    return undefined;
  }
}
