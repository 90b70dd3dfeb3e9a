import type { Command } from "commander";
import { addCommand, type CommonOptions } from "../../options.ts";
import { complain, print, printJson } from "../../terminal.ts";

const help = `
The request may be in UTF-8, UTF-16, Latin-1, or EBCDIC in the project's code
page. The exit status is the service's return code: 0 is success and 8 is an
error or nothing found. Input that is not an XML request gives 12.

Examples:
  hllx xml samples/xml/parms-apl-list.xml
  hllx xml request.xml --user WSER58 > reply.xml
  hllx xml - --json < request.xml`;

export function register(program: Command): void {
  addCommand(program, "xml")
    .description("send an XML request to ZMF and print the reply")
    .argument("<file>", "the request, or - for standard input")
    .option("--user <id>", "the user who sends it")
    .addHelpText("after", help)
    .action(send);
}

async function send(file: string, { dir, json, user }: CommonOptions & { user?: string }): Promise<void> {
  const [{ labelOf, readBytes }, { xmlLimits }, { openHost }] = await Promise.all([
    import("../../../common/read-file.ts"),
    import("../../../services/zmf/xml/source.ts"),
    import("../../../host/host.ts"),
  ]);
  const host = await openHost({ dir, lazy: true });
  try {
    const input = readBytes(file, { maxBytes: xmlLimits.requestBytes });
    const { text, returnCode, warnings } = await host.sendXml(input, { userid: user, label: labelOf(file) });
    for (const warning of warnings) complain(`warning: ${warning}`);
    if (json) {
      const { replyAsJson } = await import("../../../services/zmf/xml/json.ts");
      printJson({ ...replyAsJson(text), warnings });
    } else print(text.trimEnd());
    process.exitCode = Number(returnCode);
  } finally {
    await host.close();
  }
}
