// RACF revokes a user after a few wrong passwords in a row, so one that was refused is not sent with every request.
import { RemoteFailure } from "./failure.ts";
import { credentialVariables, remoteLimits, type RemoteSettings } from "./settings.ts";

/** RELOAD makes new settings, and so ends the pause. */
const refusals = new WeakMap<RemoteSettings, { authorization: string; atMs: number }>();

/** Runs `send`, unless this login was refused a short while ago. */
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
    throw new RemoteFailure("credentials", cause, { untouched: true });
  }
  try {
    return await send();
  } catch (error) {
    if (error instanceof RemoteFailure && error.facts.loginRefused) {
      refusals.set(remote, { authorization, atMs: Date.now() });
    }
    throw error;
  }
}
