import { Option, type Command } from "commander";
import { addCommand } from "../../options.ts";
import type { RelayOptions } from "./run.ts";

const help = `
Install the exec at the point in ZMF. It sends each call to hllx serve, and sets
the verdict and the changed data from the answer. It has not been run on z/OS.

The user needs UPDATE on HLLX.SURROGAT.userid for each ZMF user, and codePage in
the server's hllx.yaml must be the mainframe's.

Example:
  hllx relay PCRE0101 --url http://hllx.example.com:8080 --user ZMFRELAY \\
    --secret-dataset CMN.HLLX.SECRET > HXRELAY.rexx`;

export function register(program: Command): void {
  addCommand(program, "relay", { json: false })
    .description("print a REXX exit that hands a point's calls to hllx serve")
    .argument("<point>", "the exit point, such as PCRE0101")
    .requiredOption("--url <url>", "where the mainframe reaches hllx serve")
    .requiredOption("--user <id>", "the user that the exec logs in as, from hllx user add")
    .requiredOption("--secret-dataset <dsn>", "the data set or member whose first line is that user's secret")
    .addOption(
      new Option("--if-unreachable <action>", "what the function does when hllx gives no answer")
        .choices(["refuse", "proceed"])
        .default("refuse"),
    )
    .option("--timeout <seconds>", "how long to wait for the answer", "30")
    .addHelpText("after", help)
    .action(async (point: string, options: RelayOptions) => (await import("./run.ts")).printRelay(point, options));
}
