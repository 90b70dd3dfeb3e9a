// BPXWDYN allocates a data set to a ddname, as it does for REXX. OPEN INPUT, READ and CLOSE then read it.
import { excerpt } from "../../../common/text.ts";
import { charsetOf } from "../../rexx/charset.ts";
import { release, type AllocationContext, type FileSession } from "../../rexx/commands/allocate.ts";
import { attempt } from "../../rexx/commands/dynamic.ts";
import { serviceErrorOf } from "../../rexx/commands/session.ts";
import type { BrokerClient } from "../../rexx/exit/requests.ts";
import type { Alphabet } from "../storage-items.ts";
import type { Parameter, Stub } from "./calls.ts";

const status = {
  ok: 0,
  wrongLength: 4,
  optionalMissing: 5,
  end: 10,
  missing: 35,
  denied: 37,
  open: 41,
  closed: 42,
  pastEnd: 46,
  notOpen: 47,
};

/** `ASSIGN TO UT-S-INDD` names the ddname INDD. */
const ddnameOf = (assign: Parameter | undefined): string => assign?.text().toUpperCase().split("-").pop() ?? "";

/** The request follows its length in a halfword, or ends with a low-value. */
function requestIn(bytes: string): string {
  const length = bytes.charCodeAt(0) * 256 + bytes.charCodeAt(1);
  return bytes < " " ? bytes.slice(2, 2 + length) : (bytes.split("\0", 1)[0] ?? "");
}

interface Files {
  stubs: Record<string, Stub>;
  /** Frees what the exit has left allocated. */
  end(): Promise<void>;
}

export function createFiles(broker: BrokerClient, alphabet: Alphabet, say: (line: string) => void): Files {
  const session: FileSession = { broker, files: new Map() };
  const context: AllocationContext = {
    say,
    charset: charsetOf("ascii"),
    variables: { set: (name) => broker.warn(`BPXWDYN cannot return ${excerpt(name)} to a COBOL exit here.`) },
  };
  const opened = new Map<string, { records: string[]; next: number }>();

  function refuse(code: number, ddname: string, cause: string): number {
    broker.warn(`OPEN of ${excerpt(ddname)} gave file status ${code}: ${cause}`);
    return code;
  }

  const stubs: Record<string, Stub> = {
    async BPXWDYN([request]) {
      const [, word = "", operands = ""] =
        /^\s*(\S*)(.*)$/s.exec(alphabet.decode(requestIn(request?.bytes ?? ""))) ?? [];
      const verb = word.toUpperCase();
      if (verb === "ALLOC" || verb === "FREE") return (await attempt(verb, operands, context, session)).code;
      broker.warn(`BPXWDYN has ALLOC and FREE here, not "${excerpt(word)}".`);
      return 20;
    },
    OPEN: ([assign]) =>
      refuse(status.denied, ddnameOf(assign), "a COBOL exit can only open a sequential file, for INPUT."),
    async "OPEN INPUT"([assign, isOptional]) {
      const ddname = ddnameOf(assign);
      const file = session.files.get(ddname);
      if (opened.has(ddname)) return status.open;
      if (!file && !isOptional?.number)
        return refuse(status.missing, ddname, "it is not allocated. Allocate it with BPXWDYN.");
      let records: string[] = [];
      try {
        for (const store of file?.stores ?? []) {
          const read = (await store.read()).map((record) => alphabet.encode(record));
          records = records.concat(store.fixed ? read.map((record) => record.padEnd(store.width)) : read);
        }
      } catch (error) {
        return refuse(status.missing, ddname, serviceErrorOf(error).message);
      }
      opened.set(ddname, { records, next: 0 });
      return file ? status.ok : status.optionalMissing;
    },
    READ([assign, length, area]) {
      const file = opened.get(ddnameOf(assign));
      if (!file) return status.notOpen;
      const record = file.records[file.next++];
      if (record === undefined) return file.next > file.records.length + 1 ? status.pastEnd : status.end;
      const room = area?.bytes.length ?? 0;
      area?.set(alphabet.decode(record));
      length?.set(Math.min(record.length, room));
      return record.length > room ? status.wrongLength : status.ok;
    },
    CLOSE: ([assign]) => (opened.delete(ddnameOf(assign)) ? status.ok : status.closed),
  };

  async function end(): Promise<void> {
    for (const ddname of session.files.keys()) {
      try {
        await release(ddname, session);
      } catch (error) {
        broker.warn(`freeing ${ddname} at the end failed: ${serviceErrorOf(error).message}`);
      }
    }
  }
  return { stubs, end };
}
