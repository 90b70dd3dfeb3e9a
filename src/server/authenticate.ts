import type { Users } from "./users/index.ts";
import { HttpError } from "./errors.ts";
import { fitsHash } from "./secrets.ts";

const noLogin = "Send a user id and its secret with HTTP Basic. `hllx user add` makes them.";

/** The user whom this Authorization header proves. The store is asked each time, so a revocation counts at once. */
export async function authenticate(header: string | undefined, users: Users): Promise<string> {
  const token = header && /^Basic +([\w+/=]+)$/i.exec(header)?.[1];
  if (!token) throw new HttpError(401, "NOT_AUTHENTICATED", noLogin);
  const [, typed, secret] = /^([\w@#$.-]{1,8}):(.*)$/s.exec(Buffer.from(token, "base64").toString()) ?? [];
  const user = typed === undefined ? undefined : await users.find(typed.toUpperCase());
  // A secret that was saved to a file often comes back with its line end.
  if (fitsHash(secret?.trim() ?? "", user?.hash) && user) return user.userid;
  throw new FailedLogin(user?.userid);
}

export class FailedLogin extends HttpError {
  /** Absent unless there is such a user: what was typed in its place may be a password. */
  readonly userid: string | undefined;

  constructor(userid: string | undefined) {
    super(401, "NOT_AUTHENTICATED", "The user id or the secret is wrong.");
    this.userid = userid;
  }
}
