// The commands on the data stack, and SUBCOM. Most give their answer as the RC.
import { stubbedRc, type Command } from "./session.ts";
import { supportsEnvironment } from "./supported.ts";
import { countOf } from "./variables.ts";

export const makeBuffer: Command = (_, { stack }) => stack.makeBuffer();
export const countBuffers: Command = (_, { stack }) => stack.bufferCount;
export const countElements: Command = (_, { stack }) => stack.newestBufferSize;
export const countStacks: Command = (_, { stack }) => stack.stackCount;

export const dropBuffer: Command = (operands, { stack }) => {
  const number = operands === "" ? stack.bufferCount : countOf(operands);
  if (number === undefined) return 1;
  return stack.dropBuffer(number) ? 0 : 2;
};

export const newStack: Command = (_, { stack }) => {
  stack.newStack();
  return 0;
};

export const deleteStack: Command = (_, { stack }) => {
  stack.deleteStack();
  return 0;
};

/** A test that stubs an environment's commands can also say that the environment is there. */
export const subcom: Command = async (operands, context, session) =>
  supportsEnvironment(operands) ? 0 : ((await stubbedRc(`SUBCOM ${operands}`, context, session)) ?? 1);
