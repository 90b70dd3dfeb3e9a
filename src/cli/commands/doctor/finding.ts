import { messageOf } from "../../../common/errors.ts";

export interface Finding {
  name: string;
  /** `absent` is for an optional tool that this project does not need. */
  status: "ok" | "absent" | "fault";
  /** What was found. For a fault, also what to do. */
  message: string;
}

/** Runs one trial, which gives what it found, or throws what is wrong and what to do. */
export async function attempt(
  name: string,
  trial: () => string | Promise<string>,
  { optional = false } = {},
): Promise<Finding> {
  try {
    return { name, status: "ok", message: await trial() };
  } catch (error) {
    return { name, status: optional ? "absent" : "fault", message: messageOf(error) };
  }
}

/** Adds what to do to an error's message. */
export function withAdvice(cause: unknown, advice: string): Error {
  return new Error(`${messageOf(cause).replace(/\.$/, "")}. ${advice}`, { cause });
}
