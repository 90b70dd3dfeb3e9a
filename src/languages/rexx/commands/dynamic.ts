// ALLOC, FREE and BPXWDYN differ in how they report a failure.
import { excerpt, grouped } from "../../../common/text.ts";
import type { RexxContext } from "../runtime/types.ts";
import { allocate, free, readAllocate, readFree, reasons } from "./allocate.ts";
import { AllocationError, maxCommandChars, type Operands } from "./keywords.ts";
import { sendToStub, serviceErrorOf, showMessage, type Command, type Session } from "./session.ts";
import { setLines } from "./variables.ts";

type Verb = "ALLOC" | "FREE";

interface Attempt {
  operands?: Operands;
  failure?: AllocationError;
}

async function attempt(verb: Verb, text: string, context: RexxContext, session: Session): Promise<Attempt> {
  let operands: Operands | undefined;
  try {
    if (text.length > maxCommandChars)
      throw new AllocationError(`it is over ${grouped(maxCommandChars)} characters: ${excerpt(text)}`, 20);
    operands = (verb === "ALLOC" ? readAllocate : readFree)(text);
    await (verb === "ALLOC" ? allocate : free)(operands, context, session);
    return { operands };
  } catch (error) {
    const failure =
      error instanceof AllocationError
        ? error
        : new AllocationError(serviceErrorOf(error).message, reasons.refused << 16);
    if (!failure.expected) session.broker.warn(`${verb} failed: ${failure.message}`);
    return { operands, failure };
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
  const { operands, failure } = await attempt(verb, request.trim().slice(word.length), context, session);

  const messages = failure ? [failure.message] : [];
  const [target = "S99MSG."] = operands?.get("MSG")?.values ?? [];
  if (target === "WTP" || /^\d+$/.test(target)) messages.forEach((message) => context.say(message));
  else setLines(context.variables, target, messages);
  if (!failure) return 0;
  return operands?.has("SHORTRC") && Math.abs(failure.code) > 0xffff ? failure.code >>> 16 : failure.code;
};
