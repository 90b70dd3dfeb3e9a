// DELETE and LISTDS: the TSO commands that take one data set name, or a list of them.
import { excerpt, grouped } from "../../../common/text.ts";
import { createDataSets, type DataSetInfo, type DataSets } from "../../../exit/datasets.ts";
import type { RexxContext } from "../runtime/types.ts";
import { libraryOf } from "./allocate.ts";
import { AllocationError, badOperand, maxCommandChars, readNames, readOperands, type Operands } from "./keywords.ts";
import { dsorgOf, julianDate } from "./listdsi.ts";
import { serviceErrorOf, showLine, showMessage, type Command, type Session } from "./session.ts";

const rcs = { failed: 8, syntax: 12 };

interface Target {
  name: string;
  operands: Operands;
  datasets: DataSets;
  context: RexxContext;
  session: Session;
}

/** The command goes on after a name that fails, and its RC is the highest. */
function forEachName(verb: string, keywords: string, work: (target: Target) => Promise<number>): Command {
  return async (text, context, session) => {
    const { ask, warn } = session.broker;
    let names: string[], operands: Operands;
    try {
      if (text.length > maxCommandChars) throw badOperand(1, `it is over ${grouped(maxCommandChars)} characters.`);
      const [given, rest] = readNames(text);
      if (given.length === 0) throw badOperand(1, "it needs the name of a data set.");
      [names, operands] = [given, readOperands(rest, keywords)];
    } catch (error) {
      if (!(error instanceof AllocationError)) throw error;
      warn(`${verb} failed: ${error.message}`);
      return rcs.syntax;
    }
    let rc = 0;
    for (const name of names) {
      try {
        rc = Math.max(rc, await work({ name, operands, datasets: createDataSets(ask), context, session }));
      } catch (error) {
        warn(`${verb} failed for ${excerpt(name)}: ${serviceErrorOf(error).message}`);
        rc = rcs.failed;
      }
    }
    return rc;
  };
}

function memberOf(name: string): string | undefined {
  return /\((.*)\)$/.exec(name)?.[1];
}

/** Whether there was anything to delete. The service deletes only an empty library, and TSO any. */
async function remove(name: string, datasets: DataSets): Promise<boolean> {
  try {
    return (await datasets.delete(name)).rc === 0;
  } catch (error) {
    // The grant is checked before the members are counted, so this refusal shows that all of the library may go.
    if (!serviceErrorOf(error).message.includes(`${name} still has `)) throw error;
  }
  for (const member of await datasets.members(name)) await datasets.delete(`${name}(${member})`);
  return (await datasets.delete(name)).rc === 0;
}

export const deleteDataSets = forEachName(
  "DELETE",
  "PURGE/PRG|NOPURGE/NPRG SCRATCH|NOSCRATCH/NSCR ERASE|NOERASE/NERAS FORCE/FRC|NOFORCE/NFRC NONVSAM/NVSAM CATALOG() FILE()",
  async ({ name, datasets, context, session }) => {
    const member = memberOf(name);
    const show = (message: string): void => showMessage(message, context, session);
    const isOpen = [...session.files.values()].some(
      ({ opened, stores }) =>
        opened && stores.some((store) => [store.name, libraryOf(store.name ?? "")].includes(name)),
    );
    if (isOpen) show(`IKJ56225I DATA SET ${name} ALREADY IN USE, TRY LATER`);
    else if (await remove(name, datasets)) {
      // A call's output is kept for what the exec says and for what went wrong.
      if (session.trap) show(member ? `IDC0549I MEMBER ${member} DELETED` : `IDC0550I ENTRY (A) ${name} DELETED`);
      return 0;
    } else show(member ? `IDC3330I ** ${member} NOT FOUND` : `IDC3012I ENTRY ${name} NOT FOUND`);
    show(member ? `IDC0548I ** MEMBER ${member} NOT DELETED` : `IDC0551I ** ENTRY ${name} NOT DELETED`);
    return rcs.failed;
  },
);

export const listDataSets = forEachName("LISTDS", "MEMBERS STATUS HISTORY CATALOG()", async (target) => {
  const { name, operands, datasets, context, session } = target;
  const [library, member] = [libraryOf(name), memberOf(name)];
  const show = (line: string): void => showLine(line, context, session);
  const fail = (message: string): number => {
    showMessage(message, context, session);
    return rcs.failed;
  };
  const found = await datasets.info(library);
  show(library);
  if (!found) return fail(`IKJ58503I DATA SET '${library}' NOT IN CATALOG`);
  describe(found, target).forEach(show);
  if (member !== undefined) {
    return (await datasets.exists(name)) ? 0 : fail(`IKJ58514I MEMBER NAME ${excerpt(member)} NOT FOUND`);
  }
  if (operands.has("MEMBERS") && dsorgOf(found) === "PO") {
    const members = await datasets.members(library);
    show("--MEMBERS--");
    for (const each of members) show(`  ${each}`);
  }
  return 0;
});

/** Execs count these lines and parse them by column. */
function describe(info: DataSetInfo, { operands, session }: Target): string[] {
  const columns: [heading: string, value: string | number][] = [
    ["RECFM-", info.recordFormat],
    ["LRECL-", info.recordLength],
    ["BLKSIZE-", info.blockSize],
    ["DSORG-", dsorgOf(info)],
  ];
  if (operands.has("HISTORY")) {
    const date = (day: string | undefined): string => julianDate(day, ".") ?? "00.000";
    columns.push(
      ["CREATED---", date(info.createDate)],
      ["EXPIRES---", date(info.expirationDate)],
      ["SECURITY--", "NONE"],
    );
  }
  if (operands.has("STATUS")) {
    const [ddname = "", file] =
      [...session.files].find(([, { stores }]) => libraryOf(stores[0].name ?? "") === info.name) ?? [];
    columns.push(["DDNAME---", ddname], ["DISP", file?.deletes ? "DELETE" : "KEEP"]);
  }
  return [
    `--${columns.map(([heading]) => heading).join("")}`.replace(/-+$/, ""),
    `  ${columns.map(([heading, value]) => String(value).padEnd(heading.length)).join("")}`.trimEnd(),
    "--VOLUMES--",
    `  ${info.volume ?? ""}`,
  ];
}
