import { labelOf, readBytes } from "../../../common/read-file.ts";
import { openHost } from "../../../host/host.ts";
import { xmlLimits } from "../../../services/zmf/xml/source.ts";
import type { CommonOptions } from "../../options.ts";
import { printError, print, printJson } from "../../terminal.ts";

export async function send(file: string, { dir, json, user }: CommonOptions & { user?: string }): Promise<void> {
  const host = await openHost({ dir, lazy: true });
  try {
    const input = readBytes(file, { maxBytes: xmlLimits.requestBytes });
    const { text, returnCode, warnings } = await host.sendXml(input, { userid: user, label: labelOf(file) });
    for (const warning of warnings) printError(`warning: ${warning}`);
    if (json) {
      const { replyAsJson } = await import("../../../services/zmf/xml/json.ts");
      printJson({ ...replyAsJson(text), warnings });
    } else print(text.trimEnd());
    process.exitCode = Number(returnCode);
  } finally {
    await host.close();
  }
}
