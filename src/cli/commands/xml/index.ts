import type { Command } from "commander";
import { addCommand, type CommonOptions } from "../../options.ts";

const help = `
The request may be in UTF-8, UTF-16, Latin-1, or EBCDIC in the project's code
page. The exit status is the service's return code: 0 is success and 8 is an
error or nothing found. Input that is not an XML request gives 12.

In a JCL job, each SERXMLBC step sends its in-stream XMLIN.

Examples:
  hllx xml samples/xml/parms-apl-list.xml
  hllx xml request.xml --user WSER58 > reply.xml
  hllx xml job.jcl --step FREEZE
  hllx xml - --json < request.xml`;

export function register(program: Command): void {
  addCommand(program, "xml")
    .description("send an XML request to ZMF and print the reply")
    .argument("<file>", "the request or a JCL job that holds it, or - for standard input")
    .option("--step <name>", "run only this step of a job")
    .option("--user <id>", "the user who sends it")
    .addHelpText("after", help)
    .action(async (file: string, options: CommonOptions) => (await import("./run.ts")).send(file, options));
}
