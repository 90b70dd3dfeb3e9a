// Allocating and freeing ddnames, whether ALLOC, FREE or BPXWDYN asks.
import { excerpt } from "../../../common/text.ts";
import { createDataSets, type DataSetInfo, type DataSets } from "../../../exit/datasets.ts";
import type { RexxContext, Variables } from "../runtime/types.ts";
import { allocationOf, temporaryFormat } from "./attributes.ts";
import { catalogued, sink, temporary, type File, type Store } from "./files.ts";
import { AllocationError, badOperand, readOperands, type Operands } from "./keywords.ts";
import type { Session } from "./session.ts";

/** All that allocation needs of the program that asks, which may be in COBOL. */
export type AllocationContext = Pick<RexxContext, "charset" | "say"> & { variables: Pick<Variables, "set"> };
export type FileSession = Pick<Session, "files" | "broker">;

// The short names are those in common use that the start of a name alone would leave ambiguous.
const shared =
  "FILE/DDNAME/F() DATASET/DSNAME/DA/DAT/DATA/DS/DSN() DELETE|KEEP|CATALOG|UNCATALOG SYSOUT(?) HOLD|NOHOLD DEST() " +
  "OUTDES() SPIN() MSG()! SHORTRC!";
const allocateKeywords =
  "SHR|OLD|MOD|NEW REUSE SPACE/SP() TRACKS|CYLINDERS BLOCK/AVBLOCK() DIR() RECFM() LRECL() BLKSIZE() DSORG() " +
  "DSNTYPE() LIKE() DUMMY WRITER() RTDDN()! RTDSN()! UNIT() VOLUME() RELEASE STORCLAS() MGMTCLAS() DATACLAS() BUFNO() " +
  "AVGREC() EXPDT() RETPD() EATTR() COPIES() FORMS() INPUT|OUTPUT";

/** Dynamic allocation's error reason codes, which BPXWDYN gives in the upper half of a word. */
export const reasons = {
  inUse: 0x0410,
  open: 0x0420,
  notAllocated: 0x0438,
  missing: 0x1708,
  exists: 0x4704,
  refused: 0x970c,
};

function failure(reason: number, message: string): AllocationError {
  return new AllocationError(message, reason << 16, true);
}

export function libraryOf(name: string): string {
  return name.replace(/\(.*/s, "");
}

export function readAllocate(text: string): Operands {
  return readOperands(text, `${shared} ${allocateKeywords}`);
}

export function readFree(text: string): Operands {
  return readOperands(text, `${shared} ALL`);
}

export async function allocate(operands: Operands, context: AllocationContext, session: FileSession): Promise<void> {
  const { files } = session;
  const ddname = ddnameOf(operands, files, context);
  if (files.has(ddname)) {
    if (!operands.has("REUSE")) throw failure(reasons.inUse, `IKJ56246I FILE ${ddname} NOT ALLOCATED, FILE IN USE`);
    await release(ddname, session);
  }
  const stores = await storesOf(operands, context, session);
  files.set(ddname, { stores, extends: operands.has("MOD"), deletes: operands.has("DELETE") });
  for (const [keyword, value] of Object.entries({ RTDDN: ddname, RTDSN: libraryOf(stores[0].name ?? "") })) {
    const variable = operands.get(keyword)?.values[0];
    if (variable) context.variables.set(variable, value);
  }
}

function ddnameOf(operands: Operands, files: Session["files"], { charset }: AllocationContext): string {
  const given = operands.get("FILE");
  if (given) {
    const ddname = given.values.join(" ");
    if (new RegExp(`^(?!\\d)[A-Z\\d@#$${charset.local("@#$")}]{1,8}$`).test(ddname)) return ddname;
    throw badOperand(given.position, `"${excerpt(ddname)}" is not a ddname, which has 1 to 8 letters and digits.`);
  }
  for (let number = 1; ; number++) {
    const ddname = `SYS${String(number).padStart(5, "0")}`;
    if (!files.has(ddname)) return ddname;
  }
}

async function storesOf(
  operands: Operands,
  context: AllocationContext,
  { broker }: FileSession,
): Promise<File["stores"]> {
  const [first, ...others] = operands.get("DATASET")?.values ?? [];
  if (operands.has("DUMMY") || first === "NULLFILE") return [sink(() => undefined)];
  if (operands.has("SYSOUT") || operands.has("WRITER") || first === "*") {
    if (operands.get("WRITER")?.values[0] === "INTRDR")
      broker.warn("no job is submitted here: INTRDR goes to the output.");
    return [sink((record) => context.say(record))];
  }
  const datasets = createDataSets(broker.ask);
  const like = operands.get("LIKE")?.values[0];
  const allocation = allocationOf(operands, like === undefined ? undefined : await existing(datasets, like));
  if (first === undefined || first.startsWith("&")) return [temporary(temporaryFormat(allocation))];

  const isOld = operands.has("SHR") || operands.has("OLD");
  const isNew = !isOld && !operands.has("MOD") && ["NEW", "SPACE", "DIR", "LIKE"].some((word) => operands.has(word));
  const library = libraryOf(first);
  // MOD looks first, since the grant to add to a member need not cover making its library.
  let found = operands.has("MOD") ? await datasets.info(library) : undefined;
  if (isNew || (operands.has("MOD") && !found)) {
    const { rc } = await datasets.allocate(library, allocation);
    if (rc !== 0 && isNew) throw failure(reasons.exists, `IKJ56893I DATA SET ${library} NOT ALLOCATED, DUPLICATE NAME`);
  }
  found ??= await existing(datasets, first);
  const storeOf = (name: string, { width, recordFormat }: DataSetInfo): Store =>
    catalogued(datasets, name, { width, fixed: recordFormat.startsWith("F") });
  const stores: [Store, ...Store[]] = [storeOf(first, found)];
  for (const name of others) stores.push(storeOf(name, await existing(datasets, name)));
  return stores;
}

/** As on z/OS, a member is not looked for until the file is opened. */
async function existing(datasets: DataSets, name: string): Promise<DataSetInfo> {
  const found = await datasets.info(libraryOf(name));
  if (found) return found;
  throw failure(reasons.missing, `IKJ56228I DATA SET ${libraryOf(name)} NOT IN CATALOG OR CATALOG CAN NOT BE ACCESSED`);
}

export async function free(operands: Operands, _context: AllocationContext, session: FileSession): Promise<void> {
  const { files } = session;
  const named = (keyword: string): string[] => operands.get(keyword)?.values ?? [];
  if (!operands.has("ALL") && named("FILE").length + named("DATASET").length === 0) {
    throw badOperand(1, "it needs FILE(…), DATASET(…) or ALL.");
  }
  const holding = (name: string): string[] =>
    [...files.keys()].filter((ddname) =>
      files.get(ddname)?.stores.some((store) => store.name === name || libraryOf(store.name ?? "") === name),
    );
  const missing = [
    ...named("FILE").flatMap((ddname) => (files.has(ddname) ? [] : `FILE ${excerpt(ddname)}`)),
    ...named("DATASET").flatMap((name) => (holding(name).length > 0 ? [] : `DATA SET ${excerpt(name)}`)),
  ];
  const ddnames = operands.has("ALL")
    ? [...files].flatMap(([ddname, file]) => (file.opened ? [] : ddname))
    : [...named("FILE"), ...named("DATASET").flatMap(holding)];
  const keeps = operands.has("KEEP") || operands.has("CATALOG");
  for (const ddname of ddnames) await release(ddname, session, operands.has("DELETE") || (keeps ? false : undefined));
  if (missing[0]) throw failure(reasons.notAllocated, `IKJ56247I ${missing[0]} NOT FREED, IS NOT ALLOCATED`);
}

/** `deletes` overrides the disposition that the file was allocated with. */
export async function release(ddname: string, { files, broker }: FileSession, deletes?: boolean): Promise<void> {
  const file = files.get(ddname);
  if (!file) return;
  if (file.opened) throw failure(reasons.open, `IKJ56861I FILE ${ddname} NOT FREED, DATA SET IS OPEN`);
  files.delete(ddname);
  const { name } = file.stores[0];
  if (name !== undefined && (deletes ?? file.deletes)) await createDataSets(broker.ask).delete(libraryOf(name));
}
