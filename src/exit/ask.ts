/** The one way out of the enclave: sends a request to the host's operation of that name. JSON only, both ways. */
export type Ask = (operation: string, ...args: unknown[]) => Promise<unknown>;

/** What a service throws when it refuses a request. */
export interface ServiceError extends Error {
  readonly name: "ServiceError";
  /** The mainframe return code: 8 or more. */
  readonly rc: number;
}
