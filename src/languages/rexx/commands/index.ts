// The host commands and TSO/E functions of a REXX exit. They use the same service operations as a TypeScript exit.
import type { CommandHandler, ExternalFunction } from "../runtime/types.ts";
import { release } from "./allocate.ts";
import { cmnrpool } from "./cmnrpool.ts";
import { cmnurirx } from "./cmnurirx.ts";
import { bpxwdyn, tsoCommand } from "./dynamic.ts";
import { execio } from "./execio.ts";
import { close } from "./files.ts";
import { serxmlrc } from "./serxmlrc.ts";
import { sendToStub, serviceErrorOf, type Command, type CommandOptions, type Session } from "./session.ts";
import * as stack from "./stack.ts";
import { findCommand, type CommandName, type FunctionName } from "./supported.ts";
import { listdsi, msg, outtrap, syscalls, sysdsn, sysvar, type TsoFunction } from "./tso-functions.ts";
import { linkParameters } from "./variables.ts";

export type { TagShapes } from "./session.ts";

/** For one exit call. `command` and `functions` are the options of `runProgram` by those names. */
interface Commands {
  /** Takes any command: an unsupported one goes to a test's stub, or gets RC -3. */
  readonly command: CommandHandler;
  readonly functions: Readonly<Record<FunctionName, ExternalFunction>>;
  /** Closes and frees what the program left. Await it however the program ended, or records are lost. */
  end(): Promise<void>;
}

const commands: Record<CommandName, Command> = {
  SERXMLRC: serxmlrc,
  CMNRPOOL: cmnrpool,
  CMNURIRX: cmnurirx,
  BPXWDYN: (operands, context, session) =>
    bpxwdyn(linkParameters(operands, context.variables).join(" "), context, session),
  EXECIO: execio,
  ALLOC: tsoCommand("ALLOC"),
  ALLOCATE: tsoCommand("ALLOC"),
  FREE: tsoCommand("FREE"),
  UNALLOC: tsoCommand("FREE"),
  MAKEBUF: stack.makeBuffer,
  DROPBUF: stack.dropBuffer,
  QBUF: stack.countBuffers,
  QELEM: stack.countElements,
  NEWSTACK: stack.newStack,
  DELSTACK: stack.deleteStack,
  QSTACK: stack.countStacks,
  SUBCOM: stack.subcom,
};

export function createCommands(options: CommandOptions): Commands {
  const session: Session = { ...options, files: new Map(), showsMessages: true, trap: undefined };
  const bound =
    (run: TsoFunction): ExternalFunction =>
    (args, context) =>
      run(args, context, session);

  return {
    command(environment, command, context) {
      if (command.trim() === "") return 0;
      const found = findCommand(environment, command);
      if (!found) return sendToStub(session.broker, environment, command, context);
      if (session.trap?.concatenates === false) session.trap.lines = 0;
      return commands[found[0]](found[1], context, session);
    },
    functions: {
      BPXWDYN: ([request = ""], context) => bpxwdyn(request, context, session),
      LISTDSI: bound(listdsi),
      MSG: bound(msg),
      OUTTRAP: bound(outtrap),
      SYSCALLS: bound(syscalls),
      SYSDSN: bound(sysdsn),
      SYSVAR: bound(sysvar),
    },
    async end() {
      for (const [ddname, file] of session.files) {
        try {
          await close(file);
          await release(ddname, session);
        } catch (error) {
          session.broker.warn(`closing ${ddname} at the end failed: ${serviceErrorOf(error).message}`);
        }
      }
    },
  };
}
