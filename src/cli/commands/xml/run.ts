import type { CodePage } from "../../../common/code-pages.ts";
import { checkedText, decodeText } from "../../../common/decode.ts";
import { isJcl, readJob, refuseStep, type JobOptions } from "../../../common/jcl/index.ts";
import { labelOf, readBytes } from "../../../common/read-file.ts";
import { openHost } from "../../../host/host.ts";
import { readRequest } from "../../../services/zmf/xml/messages.ts";
import { xmlLimits } from "../../../services/zmf/xml/source.ts";
import { jobOptions, raiseStatus, refuseJsonOfSteps } from "../../jobs.ts";
import type { CommonOptions } from "../../options.ts";
import { printError, print, printJson } from "../../terminal.ts";

const program = { name: "SERXMLBC", ddname: "XMLIN", maxChars: xmlLimits.requestBytes };

/** The request in a file, or those of a job's steps. */
function readRequests(file: string, codePage: CodePage, job: JobOptions): { input: string | Buffer; user?: string }[] {
  const bytes = readBytes(file, { maxBytes: xmlLimits.requestBytes });
  const decoding = { codePage, recordLength: 80 };
  if (!isJcl(decodeText(bytes, decoding))) {
    refuseStep(job);
    return [{ input: bytes }];
  }
  const steps = readJob(checkedText(bytes, file, decoding).split("\n"), program, job);
  const requests = steps.map(({ records, user }) => ({ input: records.join("\n"), user }));
  // Broken XML in any step keeps every step from running.
  for (const { input } of requests.slice(1)) readRequest(input, { label: job.label, warn() {} });
  return requests;
}

export async function send(file: string, options: CommonOptions & { user?: string; step?: string }): Promise<void> {
  const label = labelOf(file);
  const host = await openHost({ dir: options.dir, lazy: true });
  try {
    const requests = readRequests(file, host.config.codePage, { ...jobOptions(options), label });
    refuseJsonOfSteps(requests.length, label, options);
    for (const { input, user } of requests) {
      const { text, returnCode, warnings } = await host.sendXml(input, { userid: options.user ?? user, label });
      for (const warning of warnings) printError(`warning: ${warning}`);
      if (options.json) {
        const { replyAsJson } = await import("../../../services/zmf/xml/json.ts");
        printJson({ ...replyAsJson(text), warnings });
      } else print(text.trimEnd());
      raiseStatus(Number(returnCode));
    }
  } finally {
    await host.close();
  }
}
