import { isIP } from "node:net";
import { InvalidArgumentError, type Command } from "commander";
import { addCommand, readPort } from "../../options.ts";
import type { ServeOptions } from "./run.ts";

const help = `
It prints its URL once it listens, and runs until SIGTERM or Ctrl-C, after which
it finishes the pending requests and ends. Nobody can log in until "hllx user add"
has made a user. /openapi.json describes the routes.

Examples:
  hllx serve --port 8080
  hllx serve --host 0.0.0.0 --port 8443 --cert chain.pem --key key.pem
  curl -u WSER58:$SECRET --json '{"applName":"ACTP"}' localhost:8080/exits/PCRE0101`;

export function register(program: Command): void {
  addCommand(program, "serve")
    .description("run the host that a team or a pipeline shares, over HTTP")
    .option("--port <number>", "the port; 0 picks a free one", readPort, 8080)
    .option("--host <address>", "the address to listen on", readName, "127.0.0.1")
    .option("--cert <file>", "serve HTTPS with this PEM certificate chain")
    .option("--key <file>", "its private key (default: in the certificate's file)")
    .option(
      "--allow-host <name>",
      "without TLS, a host name that clients may use; repeat it for each",
      (name, earlier: string[] | undefined) => [...(earlier ?? []), readName(name).replace(/:\d+$/, "")],
    )
    .option(
      "--trust-proxy <address>",
      "a proxy's address or network, whose X-Forwarded-For names the client in the log; repeat it for each",
      (text, earlier: string[] | undefined) => [...(earlier ?? []), ...text.split(",").map(readNetwork)],
    )
    .addHelpText("after", help)
    .action(async (options: ServeOptions) => (await import("./run.ts")).serve(options));
}

function readNetwork(text: string): string {
  const [network = "", address = "", bits = "1"] = /^([\da-f.:]+)(?:\/(\d+))?$/i.exec(text.trim()) ?? [];
  const family = isIP(address);
  if (family !== 0 && Number(bits) >= 1 && Number(bits) <= (family === 4 ? 32 : 128)) return network;
  throw new InvalidArgumentError("Give an IP address or a network, such as 127.0.0.1 or 10.0.0.0/8.");
}

/** An empty address, as from an unset variable, would make Node listen on all of them. */
function readName(text: string): string {
  if (/^[\w.:%-]+$/.test(text.trim())) return text.trim();
  throw new InvalidArgumentError("Give a name or an address, such as hllx.example.com or 127.0.0.1.");
}
