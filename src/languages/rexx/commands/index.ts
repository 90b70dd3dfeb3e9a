// The host commands and TSO/E functions of a REXX exit. They use the same service operations as a TypeScript exit.
import type { CommandHandler, ExternalFunction } from "../runtime/types.ts";
import { release } from "./allocate.ts";
import { cmnrpool } from "./cmnrpool.ts";
import { cmnurirx } from "./cmnurirx.ts";
import { deleteDataSets, listDataSets } from "./data-set-commands.ts";
import { db2Command, db2Of, withDb2Environment } from "./dsnrexx/index.ts";
import { bpxwdyn, tsoCommand } from "./dynamic.ts";
import { execio } from "./execio.ts";
import { close } from "./files.ts";
import { listdsi } from "./listdsi.ts";
import { serxmlbc } from "./serxmlbc.ts";
import { serxmlrc } from "./serxmlrc.ts";
import { sendToStub, serviceErrorOf, stubbedRc, type Command, type CommandOptions, type Session } from "./session.ts";
import * as stack from "./stack.ts";
import { findCommand, isUnsupportedFunction, type CommandName, type FunctionName } from "./supported.ts";
import { mvsvar, sysvar } from "./system-variables.ts";
import { msg, outtrap, syscalls, sysdsn, type TsoFunction } from "./tso-functions.ts";
import { unsupportedFunction } from "./unsupported-functions.ts";
import { linkParameters } from "./variables.ts";

export type { TagShapes } from "./session.ts";

/** For one exit call. `command`, `functions` and `fallbackFunction` are the options of `runProgram` by those names. */
interface Commands {
  /** Takes any command: an unsupported one goes to a test's stub, or gets RC -3. */
  readonly command: CommandHandler;
  readonly functions: Readonly<Record<FunctionName, ExternalFunction>>;
  /** For the functions that an exec of the same name in the library replaces. */
  fallbackFunction(name: string): ExternalFunction | undefined;
  /** Closes and frees what the program left. Await it however the program ended, or records are lost. */
  end(isNormal: boolean): Promise<void>;
}

const commands: Record<CommandName, Command> = {
  SERXMLRC: serxmlrc,
  SERXMLBC: serxmlbc,
  CALL: serxmlbc,
  CMNRPOOL: cmnrpool,
  CMNURIRX: cmnurirx,
  BPXWDYN: (operands, context, session) =>
    bpxwdyn(linkParameters(operands, context.variables).join(" "), context, session),
  EXECIO: execio,
  ALLOC: tsoCommand("ALLOC"),
  ALLOCATE: tsoCommand("ALLOC"),
  FREE: tsoCommand("FREE"),
  UNALLOC: tsoCommand("FREE"),
  DELETE: deleteDataSets,
  DEL: deleteDataSets,
  LISTDS: listDataSets,
  LISTD: listDataSets,
  MAKEBUF: stack.makeBuffer,
  DROPBUF: stack.dropBuffer,
  QBUF: stack.countBuffers,
  QELEM: stack.countElements,
  NEWSTACK: stack.newStack,
  DELSTACK: stack.deleteStack,
  QSTACK: stack.countStacks,
  SUBCOM: withDb2Environment(stack.subcom),
  CONNECT: db2Command("CONNECT"),
  DISCONNECT: db2Command("DISCONNECT"),
  EXECSQL: db2Command("EXECSQL"),
};

/** A test's stub answers these in their place, so that the test need not set up what they work on. */
const stubbedFirst = new Set<CommandName>(["DELETE", "DEL", "LISTDS", "LISTD", "CALL", "SERXMLBC"]);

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
      const run = (): ReturnType<Command> => commands[found[0]](found[1], context, session);
      if (!stubbedFirst.has(found[0])) return run();
      return stubbedRc(command, context, session, environment).then((rc) => rc ?? run());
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
    fallbackFunction(name) {
      if (name === "RXSUBCOM") return (args) => db2Of(session).rxsubcom(args);
      if (name === "MVSVAR") return bound(mvsvar);
      return isUnsupportedFunction(name) ? bound(unsupportedFunction(name)) : undefined;
    },
    async end(isNormal) {
      await db2Of(session).end(isNormal);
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
