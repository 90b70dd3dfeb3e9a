import { setImmediate as nextTurn } from "node:timers/promises";
import type { Users } from "./users/index.ts";
import type { User } from "./users/store.ts";
import { HttpError } from "./errors.ts";
import { matchesHash } from "./secrets.ts";

const noLogin = "Send a user id and its secret with HTTP Basic. `hllx user add` makes them.";

/** Returns the user for an Authorization header. Nothing is cached, so a revocation takes effect at once. */
export async function authenticate(header: string | undefined, users: Pick<Users, "find">): Promise<User> {
  const token = header && /^Basic +([\w+/=]+)$/i.exec(header)?.[1];
  if (!token) throw new HttpError(401, "NOT_AUTHENTICATED", noLogin);
  const [, typed = "", secret = ""] = /^([^:]*):(.*)$/s.exec(Buffer.from(token, "base64").toString()) ?? [];
  return checkLogin(typed, secret, users);
}

export async function checkLogin(typed: string, secret: string, users: Pick<Users, "find">): Promise<User> {
  const user = /^[\w@#$.-]{1,8}$/.test(typed) ? await users.find(typed.toUpperCase()) : undefined;
  // A secret that was saved to a file often comes back with its line end.
  if (matchesHash(secret.trim(), user?.hash) && user) return user;
  throw new FailedLogin(user?.userid);
}

/**
 * Lets the requests that arrive in one turn of the event loop share a lookup of their user. The lookup starts after the
 * last of them has arrived, so each still sees every change that was made before it.
 */
export function shareLookups(users: Pick<Users, "find">): Pick<Users, "find"> {
  const waiting = new Map<string, ReturnType<Users["find"]>>();
  return {
    find(userid) {
      let found = waiting.get(userid);
      if (!found) {
        found = nextTurn().then(() => {
          waiting.delete(userid);
          return users.find(userid);
        });
        waiting.set(userid, found);
      }
      return found;
    },
  };
}

export class FailedLogin extends HttpError {
  /** Undefined for an unknown user, because the text may be a password typed in the wrong field. */
  readonly userid: string | undefined;

  constructor(userid: string | undefined) {
    super(401, "NOT_AUTHENTICATED", "The user id or the secret is wrong.");
    this.userid = userid;
  }
}
