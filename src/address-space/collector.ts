import { Session } from "node:inspector";

const charsBetweenCollections = 16_000_000;
/** A short message leaves handles behind too. */
const charsPerMessage = 1000;

/**
 * Text passed into an isolate stays as native memory until the thread that passed it runs a full collection, which
 * V8 does not start by itself. Returns a function that counts such text and collects in time.
 */
export function createCollector(): (chars: number) => void {
  let passed = 0;
  return (chars) => {
    passed += chars + charsPerMessage;
    if (passed < charsBetweenCollections) return;
    passed = 0;
    // Not --expose-gc, which would put `gc` into every enclave too. This session is in-process and opens no port.
    const session = new Session();
    session.connect();
    session.post("HeapProfiler.collectGarbage", () => setImmediate(() => session.disconnect()));
  };
}
