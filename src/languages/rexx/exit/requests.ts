// How a REXX host command reaches the world outside the enclave.
import type { Ask } from "../../../exit/ask.ts";

export interface BrokerClient {
  /** Rejects with a ServiceError, which has an `rc`, when the service refuses. */
  readonly ask: Ask;
  /** Adds a warning to the call's result. The file and line of the running clause are put before it. */
  readonly warn: (message: string) => void;
}

/** What a test's stub answers to a command that hllx does not support. */
export interface CommandAnswer {
  /** The command's RC. Defaults to 0. */
  rc?: number;
  /** Variables to set, such as `{ ZUSER: "WSER58", "LINE.0": 0 }`. */
  variables?: Readonly<Record<string, string | number>>;
  /** Lines to queue on the data stack. */
  stack?: readonly string[];
  /** `false` adds the warning that the command is not supported, as when nothing is stubbed. */
  supported?: boolean;
}

/** What the `rexx.command` operation gives when no test has stubbed it. */
export const notSupported = { rc: -3, supported: false } as const;

/** The part of a running program that a command's answer changes. */
interface CommandTarget {
  /** `name` is in capitals, up to its first dot. */
  setVariable(name: string, value: string): void;
  queue(line: string): void;
}

/** Sends an unsupported command to the host, where it is traced and may be stubbed. Returns its RC. */
export async function unsupportedCommand(
  { ask, warn }: BrokerClient,
  environment: string,
  command: string,
  target: CommandTarget,
): Promise<number> {
  const text = command.trim();
  let answer: CommandAnswer;
  try {
    answer = (await ask("rexx.command", environment, text)) ?? {};
  } catch (error) {
    return (error as { rc: number }).rc;
  }
  if (answer.supported === false) {
    const shown = text.length > 80 ? `${text.slice(0, 80)}…` : text;
    warn(`the ${environment} command "${shown}" is not supported here, so its RC is -3. A test can stub it.`);
  }
  for (const [name, value] of Object.entries(answer.variables ?? {})) {
    target.setVariable(
      name.replace(/^[^.]*/, (stem) => stem.toUpperCase()),
      String(value),
    );
  }
  for (const line of answer.stack ?? []) target.queue(line);
  return answer.rc ?? 0;
}
