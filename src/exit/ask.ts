/** Sends a request to the host's operation of that name. Arguments and results travel as JSON. */
export type Ask = (operation: string, ...args: unknown[]) => Promise<unknown>;
