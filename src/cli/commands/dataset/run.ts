// What the subcommands of `hllx dataset` do.
import { HllxError } from "../../../common/errors.ts";
import { excerpt, grouped, printable } from "../../../common/text.ts";
import { loadConfig, type Config } from "../../../config/load.ts";
import { readUserid } from "../../../host/identity.ts";
import { isPartitioned, type Baseline } from "../../../services/datasets/catalog/attributes.ts";
import { MissingDataSet } from "../../../services/datasets/catalog/errors.ts";
import { openCatalog, type Catalog } from "../../../services/datasets/catalog/index.ts";
import { loadFiles } from "../../../services/datasets/catalog/load.ts";
import { fullName, parseName } from "../../../services/datasets/catalog/names.ts";
import type { Entry } from "../../../services/datasets/catalog/store.ts";
import { loadSite } from "../../../services/zmf/site-loader.ts";
import { recordFormats } from "../../../services/zmf/tables/dss.ts";
import type { CommonOptions } from "../../options.ts";
import { columns, printError, print, printJson, status } from "../../terminal.ts";

type Options = CommonOptions & { replace?: boolean } & Partial<
    Record<"recfm" | "lrecl" | "user" | "appl" | "type" | "delta" | "level", string>
  >;

async function withCatalog(
  { dir }: Options,
  name: string | undefined,
  work: (catalog: Catalog, config: Config) => void,
): Promise<void> {
  const config = loadConfig(dir);
  const { site } = config.zmf;
  const loaded = await loadSite(site, config);
  const catalog = openCatalog({ ...config, site }, loaded);
  try {
    work(catalog, config);
  } catch (error) {
    if (error instanceof MissingDataSet) error.message = error.withSuggestion(() => true);
    throw error;
  } finally {
    for (const conflict of catalog.conflicts(name)) printError(`warning: ${conflict}`);
    catalog.close();
    loaded.close();
  }
}

function option(flag: string, typed: string | undefined, pattern: RegExp, what: string): string | undefined {
  const value = typed?.trim().toUpperCase();
  if (value === undefined || pattern.test(value)) return value;
  throw new HllxError("BAD_INPUT", `${flag} should be ${what}, not "${excerpt(typed ?? "")}".`);
}

async function store(typed: string, path: string, options: Options, baseline?: Baseline): Promise<void> {
  const place = parseName(typed);
  const formats = new RegExp(`^(?:${recordFormats.join("|")})$`);
  const recordFormat = option("--recfm", options.recfm, formats, "a record format, such as FB or VB");
  const length = option("--lrecl", options.lrecl, /^\d{1,6}$/, "a whole number");
  const format = { recordFormat, recordLength: length === undefined ? undefined : Number(length) };
  const user = readUserid(options.user);
  await withCatalog(options, place.name, (catalog, { codePage }) => {
    const report = loadFiles(catalog, place, path, { user, codePage, format, replace: options.replace, baseline });
    for (const skipped of report.skipped) printError(`warning: ${skipped} is not a file, so it was left out.`);
    if (report.skipped.length > 0) process.exitCode = status.warning;
    if (options.json) return printJson(report);
    const [added, changed, same] = [report.added, report.changed, report.unchanged].map((names) =>
      grouped(names.length),
    );
    print(
      `${place.name}: ${added} added, ${changed} ${baseline ? "with a new level" : "replaced"}, ${same} unchanged.`,
    );
  });
}

export async function load(typed: string, path: string, options: Options): Promise<void> {
  await store(typed, path, options);
}

export async function baseline(typed: string, path: string, options: Options): Promise<void> {
  if ((options.appl === undefined) !== (options.type === undefined)) {
    throw new HllxError("BAD_INPUT", "--appl and --type go together.");
  }
  await store(typed, path, options, {
    applName: option("--appl", options.appl, /^[\w@#$]{1,4}$/, "a name of up to 4 characters"),
    libType: option("--type", options.type, /^[\w@#$]{1,3}$/, "a name of up to 3 characters"),
    deltaLib: options.delta?.toUpperCase(),
  });
}

export async function list(pattern: string, options: Options): Promise<void> {
  await withCatalog(options, undefined, (catalog) => {
    const dataSets = catalog.dataSets(pattern.toUpperCase());
    if (options.json) return printJson(dataSets);
    if (dataSets.length === 0) return print("There is no such data set. `hllx dataset load` makes one.");
    const rows = dataSets.map(
      ({ name, dataOrg, recordFormat, recordLength, memberCount, tracks, percentUsed, baseline }) => [
        ...[name, dataOrg, `${recordFormat} ${recordLength}`, memberCount ?? "", tracks, `${percentUsed}%`].map(String),
        [baseline?.applName, baseline?.libType, baseline?.deltaLib].filter(Boolean).join(" "),
      ],
    );
    print(columns([["Name", "Org", "Format", "Members", "Tracks", "Used", "Baseline"], ...rows]).join("\n"));
  });
}

export async function show(typed: string, options: Options): Promise<void> {
  const place = parseName(typed);
  const level = option("--level", options.level, /^-?\d{1,3}$/, "a number from 0 to 999");
  await withCatalog(options, place.name, (catalog) => {
    const dataSet = catalog.get(place.name);
    if (isPartitioned(dataSet) && !place.member && level === undefined) {
      const members = catalog.members(place.name);
      if (options.json) return printJson({ ...dataSet, members });
      const heading = ["Member", "Records", "VV.MM", "Created", "Changed", "User", "Hash token"];
      return print(columns([heading, ...members.map(directoryLine)]).join("\n"));
    }
    const content = level === undefined ? catalog.read(place) : catalog.readLevel(place, Math.abs(Number(level)));
    if (options.json) return printJson(content);
    // A pipe gets the exact records. For a terminal, control characters are escaped.
    const safe = (record: string): string => record.split("\t").map(printable).join("\t");
    if (content.records.length > 0)
      print((process.stdout.isTTY ? content.records.map(safe) : content.records).join("\n"));
  });
}

function directoryLine({ name, size, hashToken, statistics: s }: Entry): string[] {
  if (!s) return [name, String(size), "", "", "", "", hashToken];
  const version = [s.version, s.modLevel].map((part) => String(part).padStart(2, "0")).join(".");
  return [
    name,
    String(size),
    version,
    s.dateCreated,
    `${s.dateLastModified} ${s.timeLastModified}`,
    s.lastUpdater,
    hashToken,
  ];
}

export async function reset(typed: string, options: Options): Promise<void> {
  const place = parseName(typed);
  await withCatalog(options, place.name, (catalog) => {
    catalog.reset(place);
    const name = fullName(place.name, place.member);
    if (options.json) printJson({ reset: name });
    else print(`${name} follows the site file again.`);
  });
}
