// Makes the soak's calls, and judges each answer.
import type { Answer, Client } from "./client.ts";
import type { Findings } from "./findings.ts";
import { Ledger, type Fate } from "./ledger.ts";
import { auditPoint, runaways, workPoint } from "./project.ts";

/** Besides these, the name of a runaway. */
export type Kind = "echo" | "read" | "write" | "count" | "prepare" | (string & {});

/** A failure comes first, since a long example is cut short. */
function shown(answer?: Answer): string {
  if (!answer) return "no answer";
  const failure = parsed(answer)?.failure;
  return `${answer.status} ${failure ? `${failure.code} (${failure.message}) in ` : ""}${answer.text}`;
}

function parsed(answer?: Answer) {
  try {
    return JSON.parse(answer?.text ?? "");
  } catch {
    return undefined;
  }
}

function packageRequest(scope: string, message: string, tags: string): string {
  const inner = `<message name="${message}"><request>${tags}</request></message>`;
  return `<service name="PACKAGE"><scope name="${scope}">${inner}</scope></service>`;
}

export class Calls {
  readonly ledger: Ledger;
  /** The exit's generation as RELOAD last acknowledged it, and as last written. */
  readonly generation = { inForce: 0, written: 0 };
  /** While the soak is killing the host, a call may go unanswered. */
  hostIsDying = false;
  readonly #findings: Findings;
  #lastToken = 0;

  constructor(findings: Findings) {
    this.#findings = findings;
    this.ledger = new Ledger(findings);
  }

  /** A runaway counts as acknowledged when it fails as it should. */
  async call(client: Client, clientNo: number, kind: Kind): Promise<Fate> {
    const token = `T${++this.#lastToken}`;
    const runaway = runaways.find(({ name }) => name === kind);
    const oldest = this.generation.inForce;
    const input = { workChangeRequest: token, packageTitle: kind, requestorDept: String(clientNo) };
    const answer = await client.post(`/exits/${runaway?.point ?? workPoint}`, input);
    const result = parsed(answer);
    const code = result?.failure?.code ?? result?.error?.code;
    const describe = (): string => `${token} (${kind}) got ${shown(answer)}`;
    const findings = this.#findings;

    let fate: Fate = "in doubt";
    if (this.#answered(answer, describe)) {
      const turnedAway = answer.status === 503 && answer.retryAfterMs >= 0;
      const ended = runaway ? runaway.codes.includes(code) : result?.outcome === "proceed";
      if (kind !== "prepare") findings.count(`${runaway ? `runaway, ${kind}` : "call"}: ${code ?? result?.outcome}`);
      // A sound call must succeed, whatever its neighbours do.
      const isExcused = runaway !== undefined && (turnedAway || code === "ADDRESS_SPACE_LOST");
      findings.expect("outcomes", ended || isExcused, describe);
      if (!turnedAway) findings.expect("data", result?.data?.workChangeRequest === token, describe);
      fate = turnedAway ? "refused" : ended ? "acknowledged" : "in doubt";
    }
    if (fate === "acknowledged" && !runaway) {
      const { data, longMsg, shortMsg, output } = result;
      const echoes = [longMsg, output.join(), data.packageDesc.map(({ text }) => text).join()];
      const ownValue = kind !== "read" || data.requestorName === `of client ${clientNo}`;
      findings.expect("data", ownValue && echoes.every((echo) => echo === token), describe);
      const isCurrent = Number(shortMsg) >= oldest && Number(shortMsg) <= this.generation.written;
      findings.expect("reloads", isCurrent, () => `After RELOAD of generation ${oldest}, ${describe()}`);
    }
    if (kind === "write") this.ledger.variables.set(token, fate);
    if (kind === "count") this.ledger.counted(fate, Number(result?.data?.requestorName));
    return fate;
  }

  async createPackage(client: Client): Promise<void> {
    const token = `T${++this.#lastToken}`;
    const tags = `<applName>SOAK</applName><packageTitle>Soak</packageTitle><packageLevel>2</packageLevel><workChangeRequest>${token}</workChangeRequest>`;
    const answer = await client.post("/xml", packageRequest("SERVICE", "CREATE", tags));
    const describe = (): string => `${token} (package) got ${shown(answer)}`;
    const created =
      this.#answered(answer, describe) &&
      this.#findings.expect("outcomes", answer.text.includes("<statusReturnCode>00<"), describe);
    this.ledger.packages.set(token, created ? "acknowledged" : "in doubt");
  }

  /** Reads back every write in the ledger through the host, but for the first `skip` variables. Nothing else may run. */
  async audit(client: Client, skip = 0): Promise<void> {
    const { ledger } = this;
    const names = ["Counter", ...ledger.variables.keys().drop(skip)];
    while (names.length > 0) {
      const packageDesc = names.splice(0, 500);
      const answer = await client.post(`/exits/${auditPoint}`, { packageDesc });
      const result = parsed(answer);
      if (!this.#findings.expect("writes", result?.outcome === "proceed", () => `The audit got ${shown(answer)}`))
        return;
      packageDesc.forEach((name, index) => {
        const value = Number(result.data.packageDesc[index].text);
        if (name === "Counter") ledger.settleCounter(value);
        else ledger.settle(ledger.variables, name, value);
      });
    }
    if (ledger.packages.size === 0) return;
    const found = await client.post("/xml", packageRequest("GENERAL", "SEARCH", "<package>SOAK*</package>"));
    const stored = Map.groupBy(found?.text.matchAll(/<workChangeRequest>(\w+)</g) ?? [], ([, token]) => token);
    for (const token of ledger.packages.keys()) ledger.settle(ledger.packages, token, stored.get(token)?.length ?? 0);
  }

  #answered(answer: Answer | undefined, describe: () => string): answer is Answer {
    if (answer || !this.hostIsDying) return this.#findings.expect("answers", answer !== undefined, describe);
    this.#findings.count("cut off by a kill of the host");
    return false;
  }
}
