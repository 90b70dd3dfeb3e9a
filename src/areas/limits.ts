/** The fixed limits on one exit call. Sizes count UTF-16 units of JSON text. docs/reference/limits.md explains each. */
export const callLimits = {
  outputLines: 20_000,
  outputChars: 2_000_000,
  chainBlocks: 50_000,
  /** One result, one service request or one service reply. */
  messageChars: 16_000_000,
  serviceCalls: 10_000,
  /** All the requests and replies of a call together. */
  serviceChars: 128_000_000,
  warnings: 100,
  /** Exit calls that are under way inside one another. */
  nestedCalls: 4,
  /** Functions with exits of their own that a call starts, directly or through the exits that it causes. */
  nestedFunctions: 100,
} as const;
