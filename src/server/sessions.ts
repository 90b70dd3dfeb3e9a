// The sessions that /zmfrest/logon starts. They are kept in memory, so each host has its own.
import { randomBytes } from "node:crypto";
import { HttpError } from "./errors.ts";
import type { ServerLimits } from "./limits.ts";
import { hashOf } from "./secrets.ts";
import type { User } from "./users/store.ts";
import type { Users } from "./users/index.ts";

export const sessionCookie = "JSESSIONID";

interface Session {
  user: User;
  startMs: number;
  usedMs: number;
}

/** The hashes of the session ids in a Cookie header. Another program on this host name may have set one too. */
function keysIn(header = ""): string[] {
  return header.split(";").flatMap((cookie) => {
    const [name, value] = cookie.trim().split("=");
    return name === sessionCookie && value ? [hashOf(value)] : [];
  });
}

export const hasSessionCookie = (header: string | undefined): boolean => keysIn(header).length > 0;

export class Sessions {
  /** By the hash of the id. */
  readonly #sessions = new Map<string, Session>();
  /** Each user's keys, the least recently used first. */
  readonly #keysOf = new Map<string, Set<string>>();
  readonly #limits: ServerLimits;

  constructor(limits: ServerLimits) {
    this.#limits = limits;
  }

  /** Gives the id of a new session. */
  start(user: User): string {
    const id = randomBytes(32).toString("hex");
    const [key, now] = [hashOf(id), performance.now()];
    const keys = this.#keysOf.get(user.userid) ?? new Set();
    this.#keysOf.set(user.userid, keys.add(key));
    this.#sessions.set(key, { user, startMs: now, usedMs: now });
    const [oldest = key] = keys;
    if (keys.size > this.#limits.sessionsPerUser) this.#remove(oldest);
    return id;
  }

  /** The user of a Cookie header. The user is looked up each time, so a new or revoked secret ends the session. */
  async authenticate(header: string | undefined, users: Pick<Users, "find">): Promise<User> {
    for (const key of keysIn(header)) {
      const session = this.#sessions.get(key);
      if (!session) continue;
      const user = await users.find(session.user.userid);
      const now = performance.now();
      const { sessionIdleMs, sessionMs } = this.#limits;
      const isLive = now - session.usedMs < sessionIdleMs && now - session.startMs < sessionMs;
      if (isLive && user?.hash === session.user.hash) {
        session.usedMs = now;
        const keys = this.#keysOf.get(user.userid);
        if (keys?.delete(key)) keys.add(key);
        return user;
      }
      this.#remove(key);
    }
    const advice = "Start another with HTTP Basic at /zmfrest/logon.";
    throw new HttpError(401, "NOT_AUTHENTICATED", `The session has ended, or is not one of this host. ${advice}`);
  }

  /** Ends the sessions of a Cookie header. */
  end(header: string | undefined): void {
    for (const key of keysIn(header)) this.#remove(key);
  }

  #remove(key: string): void {
    const session = this.#sessions.get(key);
    if (session) this.#keysOf.get(session.user.userid)?.delete(key);
    this.#sessions.delete(key);
  }
}
