import { Option, type Command } from "commander";
import type { Inspector } from "../host/supervisor/inspector/index.ts";
import { readPort } from "./options.ts";
import { printError } from "./terminal.ts";

export interface InspectOptions {
  inspect?: boolean;
  inspectPort?: number;
}

/** The port that Chrome and VS Code try by default. */
const defaultPort = 9229;

export function addInspectOptions(command: Command): Command {
  return command
    .option("--inspect", "wait for Chrome DevTools or VS Code, and lift the time limits")
    .addOption(
      new Option("--inspect-port <port>", `--inspect on this port, not ${defaultPort}; 0 is any free one`)
        .argParser(readPort)
        .implies({ inspect: true }),
    );
}

/** Opens the debugger's port if the options ask for it. The caller closes it. */
export async function openInspector({ inspect, inspectPort }: InspectOptions): Promise<Inspector | undefined> {
  if (!inspect) return undefined;
  const { Inspector, waitingMessage } = await import("../host/supervisor/inspector/index.ts");
  return Inspector.open(inspectPort ?? defaultPort, (url) => printError(waitingMessage(url)));
}
