// The parser runs inside the enclave, so the exit's own limits on CPU time and memory cover it.
import { URL, URLSearchParams } from "whatwg-url";

export function create(): Record<string, unknown> {
  return { URL, URLSearchParams };
}
