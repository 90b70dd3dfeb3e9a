// SYSVAR and MVSVAR. There is no z/OS to ask, so the exit's setting `zos` gives each value, or else a default does.
import { didYouMean } from "../../../common/suggest.ts";
import { excerpt } from "../../../common/text.ts";
import { badArgument, incorrectCall } from "../functions/builtin.ts";
import type { Session } from "./session.ts";
import type { TsoFunction } from "./tso-functions.ts";

type Values = Readonly<Record<string, string>>;

/** An exit runs in a started task: in the background, with no terminal, no ISPF and no prefix. */
const tsoDefaults: Values = {
  ...{ SYSENV: "BACK", SYSISPF: "NOT ACTIVE", SYSPREF: "", SYSPROC: "", SYSPCMD: "EXEC", SYSSCMD: "" },
  ...{ SYSTERMID: "", SYSLTERM: "0", SYSWTERM: "132", SYSDTERM: "NO", SYSKTERM: "NO" },
  ...{ SYSPLANG: "ENU", SYSSLANG: "ENU", SYSNODE: "HLLX", SYSJES: "JES2 Z/OS 2.5", SYSTSOE: "4050" },
  ...{ SYSRACF: "AVAILABLE", SYSLRACF: "7791", SYSHSM: "" },
};
const names: Values = { SYSNAME: "HLLX", SYSPLEX: "LOCAL", SYSCLONE: "LX" };
const mvsDefaults: Values = {
  ...names,
  ...{ SYSSMFID: "HLLX", SYSOPSYS: "z/OS 02.05.00 HBB77D0", SYSMVS: "SP7.2.5", SYSDFP: "03.02.05.00" },
  ...{ SYSSMS: "ACTIVE", SYSAPPCLU: "", SYSSECLAB: "" },
};
const symbolDefaults: Values = { ...names, JOBNAME: "HLLX" };

function lookUp(name: string, defaults: Values, { settings, broker }: Session): string | undefined {
  const given: [string, unknown][] = Object.entries(settings?.zos ?? {});
  const [key, value] = given.find(([each]) => each.toUpperCase() === name) ?? [];
  if (typeof value === "string" || typeof value === "number") return String(value);
  if (key !== undefined) broker.warn(`the setting zos.${excerpt(key)} is ignored, as it should be text or a number.`);
  return defaults[name];
}

function nameOf(caller: string, place: number, given: string | undefined): string {
  if (given === undefined) throw incorrectCall(caller, `needs argument ${place}`);
  return given.trim().toUpperCase();
}

function unknown(call: string, name: string, defaults: Values, { broker }: Session): string {
  const advice = didYouMean(name, Object.keys(defaults)) || ` Set it with settings: { zos: { ${excerpt(name)}: … } }.`;
  broker.warn(`${call}'${excerpt(name)}') is not supported here, so it gives "".${advice}`);
  return "";
}

export const sysvar: TsoFunction = ([given], { file }, session) => {
  const { userId, main } = session;
  const name = nameOf("SYSVAR", 1, given);
  if (name === "SYSUID") return userId;
  const isNested = main !== undefined && file !== main.file;
  const defaults = { ...tsoDefaults, SYSNEST: isNested ? "YES" : "NO", SYSICMD: isNested ? "" : (main?.name ?? "") };
  return lookUp(name, defaults, session) ?? unknown("SYSVAR(", name, defaults, session);
};

export const mvsvar: TsoFunction = ([given, second], _, session) => {
  const name = nameOf("MVSVAR", 1, given);
  if (name === "SYMDEF") {
    const symbol = nameOf("MVSVAR", 2, second);
    return lookUp(symbol, symbolDefaults, session) ?? unknown("MVSVAR('SYMDEF', ", symbol, symbolDefaults, session);
  }
  const value = lookUp(name, mvsDefaults, session);
  if (value !== undefined) return value;
  throw badArgument("MVSVAR", 1, `SYMDEF or one of ${Object.keys(mvsDefaults).join(", ")}`, name);
};
