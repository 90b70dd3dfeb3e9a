import type { z } from "zod";
import { postgresSchema } from "../../common/postgres/settings.ts";
import { mapping, wholeNumber } from "../../common/schema.ts";

/** The `vpool` section of hllx.yaml. With `postgres`, hosts share variables, users and the trace setting. */
export const poolSchema = mapping({
  postgres: postgresSchema.optional(),
  connections: wholeNumber(1, 256).default(8),
}).prefault({});

export type PoolSettings = z.output<typeof poolSchema>;
