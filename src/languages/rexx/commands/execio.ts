// EXECIO: records between an allocated file and the data stack or a stem.
import { excerpt, firstChars, grouped, plural, trimBlanks } from "../../../common/text.ts";
import type { RexxContext } from "../runtime/types.ts";
import { ExecioError, readExecio, type Execio } from "./execio-operands.ts";
import { close, type File, type Opened } from "./files.ts";
import { serviceErrorOf, stubbedRc, type Command, type Session } from "./session.ts";
import { setLines } from "./variables.ts";

const rcs = { truncated: 1, endOfFile: 2, severe: 20 } as const;

/** As many as a data set may hold. `*` would never end on a stem that has a default value. */
const maxRecords = 100_000;

export const execio: Command = async (operands, context, session) => {
  try {
    const request = readExecio(operands, context);
    const file = session.files.get(request.ddname);
    if (!file) {
      // On the mainframe the started task's JCL may have allocated it.
      const rc = await stubbedRc(`EXECIO ${operands}`, context, session);
      if (rc !== undefined) return rc;
      throw new ExecioError(`the file ${excerpt(request.ddname)} is not allocated. Allocate it, or stub this command.`);
    }
    let rc = 0;
    if (request.count > 0 || request.opens) {
      rc = await (request.mode === "DISKW" ? write(request, file, context, session) : read(request, file, context));
    } else if (request.stem !== undefined && request.mode !== "DISKW") setLines(context.variables, request.stem, []);
    if (request.closes) await close(file);
    return rc;
  } catch (error) {
    const { message } = error instanceof ExecioError ? error : serviceErrorOf(error);
    session.broker.warn(`EXECIO failed with RC ${rcs.severe}: ${message}`);
    return rcs.severe;
  }
};

function wrongMode({ ddname, mode }: Execio, opened: Opened): ExecioError {
  return new ExecioError(`${ddname} is open for ${opened.mode}. Close it with FINIS before ${mode}.`);
}

async function openToRead({ ddname, mode }: Execio, { stores }: File): Promise<Opened> {
  if (mode === "DISKRU" && stores.length > 1)
    throw new ExecioError(`${ddname} is a concatenation, so it cannot be updated.`);
  let records: string[] = [];
  for (const store of stores) {
    const found = await store.read();
    records = records.concat(store.fixed ? found.map((record) => record.padEnd(store.width)) : found);
  }
  return { mode: mode === "DISKRU" ? mode : "DISKR", records, next: 0 };
}

async function read(request: Execio, file: File, { variables, stack }: RexxContext): Promise<number> {
  const { count, stem, order } = request;
  const opened = (file.opened ??= await openToRead(request, file));
  if (opened.mode === "DISKW" || opened.mode !== request.mode) throw wrongMode(request, opened);
  const start = request.firstLine === undefined ? opened.next : request.firstLine - 1;
  const records = opened.records.slice(start, start + count);
  opened.next = start + records.length;
  opened.lastRead = records.length > 0 ? opened.next - 1 : undefined;

  if (stem !== undefined) setLines(variables, stem, order === "SKIP" ? [] : records);
  else if (order === "LIFO") records.forEach((record) => stack.push(record));
  else if (order === "FIFO") records.forEach((record) => stack.queue(record));
  return records.length < count && count !== Infinity ? rcs.endOfFile : 0;
}

async function write(request: Execio, file: File, context: RexxContext, { broker }: Session): Promise<number> {
  const { opened, stores } = file;
  const [store] = stores;
  if (opened?.mode === "DISKR") throw wrongMode(request, opened);
  if (stores.length > 1) throw new ExecioError(`${request.ddname} is a concatenation, so it cannot be written.`);
  if (opened?.mode === "DISKRU" && (request.count > 1 || (request.count > 0 && opened.lastRead === undefined))) {
    throw new ExecioError(`${request.ddname} is open for update, so DISKW can only replace the one record last read.`);
  }
  const given = take(request, context);
  const records = given.map((record) => firstChars(record, store.width));

  if (opened?.mode === "DISKW") for (const record of records) opened.unwritten.push(record);
  else if (!opened) {
    // The first records are written now, so that a missing grant fails here. The rest are written on close.
    await (file.extends ? store.append(records) : store.write(records));
    file.opened = { mode: "DISKW", unwritten: [] };
  } else if (opened.lastRead !== undefined && records[0] !== undefined) {
    opened.records[opened.lastRead] = records[0].padEnd(store.fixed ? store.width : 0);
    opened.lastRead = undefined;
    opened.changed = true;
  }

  const cut = given.filter((record, i) => record !== records[i]);
  const lostData = cut.filter((record) => trimBlanks(record).length > store.width).length;
  if (lostData > 0)
    broker.warn(`EXECIO cut ${plural(lostData, "record")} to the ${store.width} characters of ${request.ddname}.`);
  return cut.length > 0 ? rcs.truncated : 0;
}

/** `*` ends at a null line, and at the end of the stack or the stem. */
function take({ count, stem }: Execio, { variables, stack }: RexxContext): string[] {
  if (stem === undefined && count !== Infinity && count > stack.size) {
    throw new ExecioError(`it is to write ${plural(count, "line")}, but the stack holds ${stack.size}.`);
  }
  const records: string[] = [];
  while (records.length < count) {
    const name = `${stem ?? ""}${records.length + 1}`;
    const record = stem === undefined ? stack.pull() : variables.get(name);
    if (count === Infinity && !record) break;
    if (records.push(record ?? name) > maxRecords)
      throw new ExecioError(`it writes at most ${grouped(maxRecords)} records.`);
  }
  return records;
}
