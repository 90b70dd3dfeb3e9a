// SERXMLBC, the batch client of the XML services: the request is in the file XMLIN, and the reply goes to XMLOUT.
import { firstChars, plural, trimBlanks } from "../../../common/text.ts";
import { ServiceError } from "../../../exit/index.ts";
import type { File } from "./files.ts";
import { serviceErrorOf, type Command, type Session } from "./session.ts";

const severe = 12;

function closedFile(ddname: string, { files }: Session): File {
  const file = files.get(ddname);
  if (!file) throw new ServiceError(`the file ${ddname} is not allocated. Allocate it, or stub this command.`);
  if (file.opened) throw new ServiceError(`${ddname} is still open. Close it with EXECIO's FINIS.`);
  return file;
}

function wrap(line: string, width: number): string[] {
  const records: string[] = [];
  for (let rest = line, record; rest !== ""; rest = rest.slice(record.length)) {
    records.push((record = firstChars(rest, width)));
  }
  return records;
}

export const serxmlbc: Command = async (_operands, _context, session) => {
  const { ask, warn } = session.broker;
  try {
    const [input, output] = [closedFile("XMLIN", session), closedFile("XMLOUT", session)];
    let request: string[] = [];
    for (const store of input.stores) request = request.concat(await store.read());
    // Opened first, so that no service runs whose reply cannot be stored.
    const [store] = output.stores;
    await (output.extends ? store.append([]) : store.write([]));

    const reply = (await ask("zmf.xml", request.map(trimBlanks).join("\n"))) as string;
    const lines = reply.split(/\r?\n/).map((line) => wrap(line, store.width));
    await store.append(lines.flat());
    const long = lines.filter((records) => records.length > 1).length;
    if (long > 0) warn(`SERXMLBC wrapped ${plural(long, "line")} at the ${store.width} characters of XMLOUT.`);
    return Number(/<statusReturnCode>\s*(\d+)/.exec(reply)?.[1] ?? 0);
  } catch (error) {
    warn(`SERXMLBC failed with RC ${severe}: ${serviceErrorOf(error).message}`);
    return severe;
  }
};
