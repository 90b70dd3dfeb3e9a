/** Type declarations for the globals that an enclave adds to standard JavaScript. */
export const enclaveGlobals = `// What an exit has beyond standard JavaScript.
interface Console {
${["log", "info", "warn", "error", "debug", "table", "dir", "trace", "assert", "group", "groupEnd"].map((method) => `  ${method}(...values: unknown[]): void;`).join("\n")}
}
declare var console: Console;
`;
