// What the services' grants share. Whatever an exit's `allow` does not grant is denied, except that pools are open
// until `allow.vpool` names some.
import * as z from "zod";
import { isMapping, list, mapping } from "../common/schema.ts";
import { ServiceError, type CallContext } from "./service.ts";

/** What may be written may also be read, though `read` does not repeat it. */
export interface ReadWrite {
  readonly read: readonly string[];
  readonly write: readonly string[];
}

/** `{ read, write }`. A plain list grants reading alone. */
export function readWrite(item: z.ZodType<string>): z.ZodType<ReadWrite> {
  return z
    .preprocess(
      (value) => (isMapping(value) || value == null ? value : { read: value }),
      mapping({ read: list(item).default([]), write: list(item).default([]) }),
    )
    .meta({ shorthand: "read" })
    .prefault({});
}

/** The refusal of something that was not granted. `grant` is the YAML that would grant it, such as `sql: [tickets]`. */
export function denial({ point = "the exit" }: CallContext, action: string, grant: string): ServiceError {
  const message = `${point} may not ${action}. To grant it, add to its definition in hllx.yaml: allow: { ${grant} }`;
  return Object.assign(new ServiceError(message), { denied: true as const });
}
