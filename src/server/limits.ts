/** The limits of one server. docs/reference/limits.md explains each. */
export const serverLimits = {
  bodyBytes: 4_000_000,
  /** The request line and all headers. */
  headerBytes: 16_384,
  connections: 4096,
  /** Pending requests at one exit point or other route, so that a slow one cannot take all the connections. */
  requestsPerRoute: 1024,
  /** The total size of the bodies of all pending requests. */
  heldBytes: 256_000_000,
  /** The total size of the bodies that are being read to find the login in them. */
  bytesBeforeLogin: 32_000_000,
  /** For the TLS handshake, and again for the headers. */
  headersMs: 10_000,
  /** For the headers and the body together. */
  requestMs: 30_000,
  /** Between requests. Longer than the 60 s of common load balancers, which must be the ones to close. */
  idleMs: 72_000,
  /** For a client that has stopped reading its answer. */
  stalledMs: 30_000,
  /** A session of /zmfrest/logon ends when it has not been used for this long. */
  sessionIdleMs: 30 * 60_000,
  /** It also ends this long after its logon. */
  sessionMs: 12 * 3_600_000,
  /** Past it, the user's least recently used session ends. */
  sessionsPerUser: 1000,
  /** For requests to finish once the server is told to stop. */
  drainMs: 30_000,
};

export type ServerLimits = typeof serverLimits;
