import { Redactor } from "../../http/redact.ts";
import { RemoteFailure } from "./failure.ts";
import { credentialVariables, remoteLimits, type RemoteSettings } from "./settings.ts";

export interface Credentials {
  authorization: string;
  /** Finds the password in what comes back. */
  secrets: Redactor;
}

export function readCredentials({ variable }: RemoteSettings): Credentials {
  const [user, password] = Object.values(credentialVariables).map((name) => {
    const value = variable(name);
    if (value) return value;
    const cause = `The remote ZMF needs the host's environment variable ${name}, which is not set.`;
    throw new RemoteFailure("credentials", cause, { notExecuted: true });
  }) as [string, string];
  const token = Buffer.from(`${user}:${password}`).toString("base64");
  return { authorization: `Basic ${token}`, secrets: new Redactor([password, token]) };
}

/** RELOAD makes new settings, and so ends the pause. */
const refusals = new WeakMap<RemoteSettings, { authorization: string; atMs: number }>();

/** Runs `send`, unless this login was refused recently: RACF revokes a user after a few wrong passwords in a row. */
export async function unlessRefused<T>(
  remote: RemoteSettings,
  authorization: string,
  send: () => Promise<T>,
): Promise<T> {
  const refusal = refusals.get(remote);
  const leftMs = refusal?.authorization === authorization ? refusal.atMs + remoteLimits.loginPauseMs - Date.now() : 0;
  if (leftMs > 0) {
    const { user, password } = credentialVariables;
    const pause = `nothing is sent for another ${Math.ceil(leftMs / 60_000)} min, or until RELOAD`;
    const cause = `The remote ZMF refused the login, so ${pause}. Check ${user} and ${password}.`;
    throw new RemoteFailure("credentials", cause, { notExecuted: true });
  }
  try {
    return await send();
  } catch (error) {
    if (error instanceof RemoteFailure && error.details.loginRefused) {
      refusals.set(remote, { authorization, atMs: Date.now() });
    }
    throw error;
  }
}
