import type { Command } from "commander";
import { addCommand, type CommonOptions } from "../../options.ts";

const help = `
Operator commands, in any letter case, with or without "/F stc," in front:
  HLXTRACE,ON,EXIT=mask,USER=mask  trace matching calls to trace/TRCnnnnn
  HLXTRACE,OFF                     stop tracing
  HLXTRACE                         show the setting
  DISPLAY                          list the active exits, with their calls
  RELOAD                           read hllx.yaml and the exits again
  DETACH                           end HLLX; functions with an exit then fail
  ATTACH                           start it again

All but HLXTRACE go to each running "hllx serve" of the project.

HT, Y and N are short for HLXTRACE, ON and OFF. A mask is a name, or the start
of one and then *; one that is left out matches all. The setting lasts until
the next ON or OFF.

Examples:
  hllx command RELOAD
  hllx command "F SERVER,CMN,DETACH,HLLX"
  hllx command "HT,Y,EXIT=PCRE*,USER=WSER5*"
  hllx command "/F SERVER,HLXTRACE,OFF"`;

export function register(program: Command): void {
  addCommand(program, "command")
    .description("issue an operator command, such as HLXTRACE or RELOAD")
    .argument("<text...>", "the command; quote it if it has a *, or give - to read it from standard input")
    .option("--pid <id>", "send it only to the serving host with this process id")
    .addHelpText("after", help)
    .action(issue);
}

async function issue(words: string[], options: CommonOptions & { pid?: string }): Promise<void> {
  const typed = words.join(" ");
  const text = typed === "-" ? (await import("../../../common/decode.ts")).readText("-", { maxBytes: 65_536 }) : typed;
  await (await import("./run.ts")).issueCommand(text, options);
}
