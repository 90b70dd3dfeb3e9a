// SERXMLRC: an XML service, with its request and its reply in the variables whose names start with a prefix.
import { ownValue } from "../../../common/own-value.ts";
import { excerpt } from "../../../common/text.ts";
import type { Reply, Row } from "../../../services/zmf/tables/service.ts";
import { upperCase } from "../charset.ts";
import type { Variables } from "../runtime/types.ts";
import { serviceErrorOf, type Command, type Session } from "./session.ts";
import { readRequest } from "./stem-request.ts";
import { linkParameters } from "./variables.ts";

export const serxmlrc: Command = async (operands, { variables }, session) => {
  const [given = ""] = linkParameters(operands, variables);
  const prefix = upperCase(given.trim());
  const { results, returnCode, reasonCode, message, included = [] } = await send(prefix, variables, session);
  if (prefix === "") return Number(returnCode);

  // A reply leaves out empty tags, so an earlier reply's values would remain.
  for (const name of variables.names()) if (name.startsWith(`${prefix}RESULT.`)) variables.set(name, "");
  setRows(variables, `${prefix}RESULT`, results, included);
  variables.set(`${prefix}STATUSRETURNCODE`, returnCode);
  variables.set(`${prefix}STATUSREASONCODE`, reasonCode);
  variables.set(`${prefix}STATUSMESSAGE`, message);
  return Number(returnCode);
};

async function send(prefix: string, variables: Variables, session: Session): Promise<Reply & { included?: string[] }> {
  const { ask, warn } = session.broker;
  const failed = (rc: number, message: string): Reply => {
    warn(`SERXMLRC: ${message}`);
    return { results: [], returnCode: String(rc).padStart(2, "0"), reasonCode: "0000", message };
  };
  if (prefix === "") return failed(12, 'it needs a variable that holds the prefix, as in "SERXMLRC stem".');

  const words = [];
  for (const tag of ["SERVICE", "SCOPE", "MESSAGE"]) {
    const word = variables.get(prefix + tag)?.trim();
    if (!word) return failed(12, `${excerpt(prefix + tag)} is not set, so the request names no service.`);
    words.push(word.toUpperCase());
  }
  const service = words.join(" ");
  const request = readRequest({ service, prefix, variables, shapes: session.requestTags(service), warn });
  try {
    const reply = (await ask("zmf.call", service, request)) as Reply;
    return { ...reply, included: request.includeInResult as string[] | undefined };
  } catch (error) {
    const { rc, message } = serviceErrorOf(error);
    return failed(rc, message);
  }
}

/** Sets `BASE.0`, and each value as both `BASE.TAG.n` and `BASE.n.TAG`. A tag that only some rows have is "" in the rest. */
function setRows(variables: Variables, base: string, rows: readonly (string | Row)[], tags: string[] = []): void {
  const allTags = new Set([...tags, ...rows.flatMap((row) => (typeof row === "string" ? [] : Object.keys(row)))]);
  variables.set(`${base}.0`, rows.length);
  rows.forEach((row, i) => {
    if (typeof row === "string") return variables.set(`${base}.${i + 1}`, row);
    for (const tag of allTags) {
      const value = ownValue(row, tag) ?? "";
      const name = tag.toUpperCase();
      for (const place of [`${base}.${name}.${i + 1}`, `${base}.${i + 1}.${name}`]) {
        if (Array.isArray(value)) setRows(variables, place, value);
        else variables.set(place, value);
      }
    }
  });
}
