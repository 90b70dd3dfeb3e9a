import * as z from "zod";
import { layoutsSchema } from "../areas/extend.ts";
import { codePageNumber, codePages } from "../common/code-pages.ts";
import { dictionary, filePath, flag, mapping, oneOf, text, upperName, wholeNumber } from "../common/schema.ts";
import { excerpt } from "../common/text.ts";
import { timeZoneNamed } from "../common/time-zone.ts";
import { languageSections } from "../languages/index.ts";
import { allowSchema, serviceSections } from "../services/index.ts";
import { traceSchema } from "../trace/settings.ts";
import { eventServerSchema } from "./event-server.ts";
import { securitySchema, userMasks } from "./security.ts";

export const latestVersion = 2;

const limits = mapping({
  cpuMs: wholeNumber(1, 600_000).optional(),
  wallMs: wholeNumber(1, 3_600_000).optional(),
  memoryMb: wholeNumber(8, 4096).optional(),
});

const modulePath = filePath("the path of the exit's source file").min(
  1,
  "module is empty; it should be a file's path.",
);

const definition = mapping(
  {
    module: modulePath.optional(),
    active: flag().default(true),
    observe: flag().default(false),
    reuseContext: flag().optional(),
    debug: mapping({
      module: modulePath,
      active: flag().default(true),
      users: userMasks,
    }).optional(),
    settings: dictionary(z.unknown()),
    limits: limits.optional(),
    allow: allowSchema.prefault({}),
  },
  { shorthand: "module" },
);

const maxExitsAtPoint = 32;

const definitions = z.preprocess(
  (value) => (Array.isArray(value) ? (value as unknown[]) : [value]),
  z.array(definition).max(maxExitsAtPoint, `a point can have at most ${maxExitsAtPoint} exits.`),
);

const codePage = z.preprocess((value) => (typeof value === "string" ? codePageNumber(value) : value), oneOf(codePages));

const timeZone = text("a time zone, such as Europe/Berlin").transform((name, context) => {
  const known = timeZoneNamed(name);
  if (!known) context.addIssue(`timeZone should be a name such as Europe/Berlin or UTC, not "${excerpt(name)}".`);
  return known ?? name;
});

/** hllx.yaml. docs/reference/configuration.md describes each setting. */
export const configSchema = mapping({
  version: wholeNumber(1, latestVersion).default(1),
  settings: dictionary(z.unknown()),
  subsys: upperName(/^[A-Z0-9@#$]$/, "one letter or digit").default("A"),
  db2Subsys: upperName(/^[A-Z0-9@#$]{0,4}$/, "up to 4 letters and digits").default(""),
  codePage: codePage.default("1047"),
  timeZone: timeZone.default("UTC"),
  exits: dictionary(definitions),
  environments: dictionary(z.unknown()),
  layouts: layoutsSchema.prefault({}),
  limits: limits.optional(),
  reuseContext: flag().default(true),
  addressSpace: mapping({
    workers: wholeNumber(1, 16).optional(),
    maxRunning: wholeNumber(1, 1024).default(128),
    maxWaiting: wholeNumber(0, 1_000_000).default(10_000),
  }).prefault({}),
  eventServer: eventServerSchema.optional(),
  ...languageSections,
  security: securitySchema.optional(),
  trace: traceSchema,
  ...serviceSections,
});

export type Settings = z.output<typeof configSchema>;
