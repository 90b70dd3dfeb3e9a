// A record may have been sent by anybody, so nothing in it is used before these schemas have validated it.
import * as z from "zod";
import { origins } from "../areas/result.ts";
import { codePages } from "../common/code-pages.ts";

const string = z.string();
const strings = z.array(string);
const count = z.int().min(0);
const fields = z.record(string, z.looseObject({ length: count.max(32_767), le: string.optional() }));
const data = z.record(string, z.union([string, z.array(z.record(string, string))]));
const timed = { atMs: z.number() };

export const layoutSchema = z.object({
  id: string,
  layout: z.object({
    area: string,
    fields,
    chains: z.record(string, z.looseObject({ fields, le: string.optional() })),
    userFields: z.partialRecord(z.enum(["package", "component"]), z.enum(["read", "write"])).optional(),
  }),
});

const event = z.discriminatedUnion("kind", [
  z.looseObject({ kind: z.literal("request"), ...timed, id: count, operation: string, args: z.array(z.unknown()) }),
  z.looseObject({
    kind: z.literal("reply"),
    ...timed,
    id: count,
    reply: z.looseObject({ error: z.looseObject({ message: string, rc: z.number() }).optional() }),
  }),
  z.looseObject({ kind: z.literal("output"), ...timed, line: string }),
]);

export const callSchema = z.looseObject({
  number: count.min(1),
  startedAt: z.iso.datetime(),
  elapsedMs: z.number(),
  point: string.regex(/^[A-Z0-9]{8}$/),
  userid: string,
  origin: z.enum(origins),
  subsys: string,
  db2Subsys: string,
  debug: z.boolean(),
  module: string,
  moduleHash: string,
  position: count.min(1).optional(),
  observed: z.literal(true).optional(),
  environment: string.optional(),
  settings: z.record(string, z.unknown()).optional(),
  codePage: z.enum(codePages),
  layout: string,
  input: data,
  maskedFields: strings.optional(),
  damagedArea: z.hex().optional(),
  seed: string,
  timeZone: string,
  clock: z.array(z.tuple([z.number(), count])),
  events: z.array(event),
  serviceWarnings: strings.optional(),
  result: z.looseObject({
    outcome: z.enum(["proceed", "refused", "failed", "skipped"]),
    data,
    dataChanged: z.boolean(),
    shortMsg: string,
    longMsg: string,
    cursorField: string,
    dataLocked: z.boolean(),
    output: strings,
    warnings: strings,
    failure: z.looseObject({ code: string, message: string, stack: string }).optional(),
  }),
});
