import { isMapping } from "../../../common/schema.ts";
import { trimBlanks } from "../../../common/text.ts";
import type { Redactor } from "../../http/redact.ts";
import { xmlForm } from "../rest/values.ts";
import { messageIdOf, messageIds, reasonCodeOf } from "../status.ts";
import type { Reply, Row } from "../tables/service.ts";
import type { Tags } from "../tables/tags.ts";
import { readTags, type Findings } from "../values.ts";
import { RemoteFailure } from "./failure.ts";

interface Source {
  url: string;
  secrets: Redactor;
}

/** A JSON reply with its values in their XML form, and with no secret in it. */
export function readReply(text: string, tags: Tags, { url, secrets }: Source): Reply {
  const notReply = (what: string): RemoteFailure =>
    new RemoteFailure("notReply", `${url} answered with ${what}, not a ZMF reply. Check zmf.url, and any proxy.`);
  const body = parse(text);
  if (body === undefined) throw notReply(describe(text));
  if (!isMapping(body)) throw notReply("JSON that has no returnCode");
  const returnCode = codeOf(body.returnCode, 2);
  if (returnCode === undefined) throw notReply("JSON that has no returnCode");

  const hide = secrets.finds(text) ? secrets : undefined;
  // Accept any tag and value from ZMF. Refuse only a shape that the exits' types do not allow.
  const findings: Findings = {
    problem(_path, _message, id) {
      if (id === messageIds.badShape) throw notReply("results of the wrong shape");
    },
    unknown: (path) => !hide?.finds(String(path.at(-1))),
  };
  const results = [body.result ?? []].flat().map((row: unknown) => {
    const read = readTags(tags, isMapping(row) ? xmlForm(tags, row, "reply") : row, findings);
    return hide ? redactRow(read, hide) : read;
  });
  const message = secrets.redact(typeof body.message === "string" ? trimBlanks(body.message) : "");
  const reasonCode = codeOf(body.reasonCode, 4) ?? reasonCodeOf(messageIdOf(message));
  return { results, returnCode, reasonCode, message };
}

function parse(text: string): unknown {
  try {
    // No tag holds true or false in XML.
    return JSON.parse(text, (_name, value: unknown) => (typeof value === "boolean" ? (value ? "Y" : "N") : value));
  } catch {
    return undefined;
  }
}

function describe(text: string): string {
  if (text.trim() === "") return "an empty body";
  return /<(?:!doctype html|html|body)\b/i.test(text.slice(0, 1000)) ? "an HTML page" : "something other than JSON";
}

function codeOf(value: unknown, digits: number): string | undefined {
  const code = typeof value === "number" || typeof value === "string" ? String(value).trim() : "";
  return /^\d{1,4}$/.test(code) ? code.padStart(digits, "0") : undefined;
}

function redactRow(row: Row, secrets: Redactor): Row {
  const each = (item: string | Row): unknown =>
    typeof item === "string" ? secrets.redact(item) : redactRow(item, secrets);
  return Object.fromEntries(
    Object.entries(row).map(([name, value = ""]) => [name, Array.isArray(value) ? value.map(each) : each(value)]),
  ) as Row;
}
