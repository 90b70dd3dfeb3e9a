import { createRequire } from "node:module";
import { join } from "node:path";
import type { default as Pino, Logger } from "pino";
import { messageOf } from "../common/errors.ts";
import type { Log } from "../common/log.ts";
import { printable } from "../common/text.ts";
import { maskValue } from "../trace/mask/index.ts";
import { appendRolling, type RollingLimits } from "./rolling-file.ts";

const logLimits: RollingLimits = { fileBytes: 10_000_000, olderFiles: 4 };

/** HLLXMSG: a line of JSON for each message. pino is loaded only for the first message, and no file stays open. */
export function openLog(traceDir: string, limits = logLimits): Log {
  let logger: Logger | undefined;
  let warned = false;

  function open(): Logger {
    const pino = createRequire(import.meta.url)("pino") as typeof Pino;
    const options: Pino.LoggerOptions = {
      base: { pid: process.pid },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    };
    const path = join(traceDir, "HLLXMSG");
    // Synchronous, since a transport loses its last lines when the process ends. JSON leaves some terminal controls in.
    return pino(options, { write: (line) => appendRolling(path, `${printable(line.trimEnd())}\n`, limits) });
  }

  const at =
    (level: keyof Log) =>
    (details: object, message: string): void => {
      try {
        (logger ??= open())[level](maskValue(details), message);
      } catch (error) {
        // A log that cannot be written must not fail the call.
        if (!warned) process.emitWarning(`HLLXMSG cannot be written: ${messageOf(error)}`, "hllx");
        warned = true;
      }
    };

  return { info: at("info"), warn: at("warn"), error: at("error") };
}
