// Decides which recorded request can answer a new one, and fits its reply to the new one's form.
import { isMapping } from "../../common/schema.ts";
import { ServiceError, type ServiceReply } from "../../services/service.ts";
import { trimBlanks } from "../../common/text.ts";
import type { ServiceRequest } from "./exchanges.ts";
import { questionOf, translateReply } from "./zmf-forms.ts";

export interface Meaning {
  /** Equal for requests that a service cannot tell apart. */
  same: string;
  /** Equal for requests so alike that the reply to one is a fair guess at the reply to the other. */
  alike: string;
  /** Whether asking again would give the same reply. */
  repeatable: boolean;
}

/** `vpool.update` does with take and swap what a REXX exit does with get and put. */
const plainForms: Record<string, string> = { "vpool.take": "vpool.get", "vpool.swap": "vpool.put" };

/** For writes whose reply does not depend on what is written: how many arguments say where. */
const placeArgs: Record<string, number> = { "vpool.put": 2, "datasets.write": 1, "datasets.append": 1 };

/** JSON with the keys in one order. */
function keyOf(value: unknown): string {
  const byKey = ([a]: [string, unknown], [b]: [string, unknown]): number =>
    a.toUpperCase() < b.toUpperCase() ? -1 : 1;
  return JSON.stringify(value, (_key, each: unknown) =>
    isMapping(each) ? Object.fromEntries(Object.entries(each).sort(byKey)) : each,
  );
}

export function meaningOf(request: ServiceRequest): Meaning {
  const question = questionOf(request);
  if (question) {
    const { name, tags, changes } = question;
    return { same: keyOf(question), alike: keyOf({ name, tags }).toUpperCase(), repeatable: !changes };
  }
  const { operation } = request;
  const ignoresPadding = operation.startsWith("vpool.");
  const args = request.args.map((arg) => (ignoresPadding && typeof arg === "string" ? trimBlanks(arg) : arg));
  const plain = plainForms[operation] ?? operation;
  const alike = keyOf([plain, args.slice(0, placeArgs[plain])]).replace(/(?:\\[nrt]|\s)+/g, " ");
  return { same: keyOf([operation, args]), alike: alike.toUpperCase(), repeatable: false };
}

/** What `asked` gives or throws, going by the reply to a request of the same or a like meaning. */
export function answerFrom(recorded: ServiceRequest, reply: ServiceReply, asked: ServiceRequest): unknown {
  const [from, to] = [recorded.operation, asked.operation];
  const question = from === to ? undefined : questionOf(recorded);
  if (question) return translateReply(question.name, from, reply, to);
  if (reply.error) throw new ServiceError(reply.error.message, reply.error.rc);
  if (to === "vpool.swap") return reply.value !== false && trimBlanks(String(asked.args[3]));
  if (to === "vpool.put") return { rc: 0 };
  if (to === "vpool.take" && reply.value === undefined) {
    throw new ServiceError("HLXV004E The variable was not defined when the call was recorded.");
  }
  return reply.value;
}
