/** Sends a request to the host's operation of that name. Arguments and results travel as JSON. */
export type Ask = (operation: string, ...args: unknown[]) => Promise<unknown>;

/** What a service throws when it refuses a request. */
export interface ServiceError extends Error {
  readonly name: "ServiceError";
  /** The mainframe return code: 8 or more. */
  readonly rc: number;
}
