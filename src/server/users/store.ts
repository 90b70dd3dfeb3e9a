export interface User {
  /** As `readUserid` gives it. */
  readonly userid: string;
  /** Opaque to the store. It should say how it was made. */
  readonly hash: string;
  /** When this secret was given, in ISO 8601. */
  readonly addedAt: string;
}

/** Who may log in. Nothing is cached, so every host sees a change at once. A failure is an HllxError, BAD_STATE. */
export interface Users {
  /** Adds a user, or replaces the user's secret. */
  add(userid: string, hash: string): Promise<{ replaced: boolean }>;
  find(userid: string): Promise<User | undefined>;
  /** Whether there was such a user. */
  revoke(userid: string): Promise<boolean>;
  /** By userid. */
  list(): Promise<User[]>;
  /** Rejects if nobody could log in. PostgreSQL has none, because the shared pool watches that server. */
  check?(): Promise<void>;
  close(): Promise<void>;
}
