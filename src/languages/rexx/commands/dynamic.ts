// ALLOC, FREE and BPXWDYN differ in how they report a failure.
import { excerpt, grouped } from "../../../common/text.ts";
import {
  allocate,
  free,
  readAllocate,
  readFree,
  reasons,
  type AllocationContext,
  type FileSession,
} from "./allocate.ts";
import { AllocationError, maxCommandChars, type Operands } from "./keywords.ts";
import { sendToStub, serviceErrorOf, showMessage, type Command } from "./session.ts";
import { setLines } from "./variables.ts";

type Verb = "ALLOC" | "FREE";

interface Attempt {
  operands?: Operands;
  failure?: AllocationError;
  /** What BPXWDYN returns. */
  code: number;
}

export async function attempt(
  verb: Verb,
  text: string,
  context: AllocationContext,
  session: FileSession,
): Promise<Attempt> {
  let operands: Operands | undefined;
  try {
    if (text.length > maxCommandChars)
      throw new AllocationError(`it is over ${grouped(maxCommandChars)} characters: ${excerpt(text)}`, 20);
    operands = (verb === "ALLOC" ? readAllocate : readFree)(text);
    await (verb === "ALLOC" ? allocate : free)(operands, context, session);
    return { operands, code: 0 };
  } catch (error) {
    const failure =
      error instanceof AllocationError
        ? error
        : new AllocationError(serviceErrorOf(error).message, reasons.refused << 16);
    if (!failure.expected) session.broker.warn(`${verb} failed: ${failure.message}`);
    const isShort = operands?.has("SHORTRC") && Math.abs(failure.code) > 0xffff;
    return { operands, failure, code: isShort ? failure.code >>> 16 : failure.code };
  }
}

export function tsoCommand(verb: Verb): Command {
  return async (text, context, session) => {
    const { failure } = await attempt(verb, text, context, session);
    if (failure?.expected) showMessage(failure.message, context, session);
    return failure ? 12 : 0;
  };
}

export const bpxwdyn: Command = async (request, context, session) => {
  const [word = ""] = request.trim().split(/\s/, 1);
  const verb = word.toUpperCase();
  if (verb !== "ALLOC" && verb !== "FREE") return sendToStub(session.broker, "BPXWDYN", request, context);
  const { operands, failure, code } = await attempt(verb, request.trim().slice(word.length), context, session);

  const messages = failure ? [failure.message] : [];
  const [target = "S99MSG."] = operands?.get("MSG")?.values ?? [];
  if (target === "WTP" || /^\d+$/.test(target)) messages.forEach((message) => context.say(message));
  else setLines(context.variables, target, messages);
  return code;
};
