import { rexxService } from "../languages/rexx/host/service.ts";
import { services } from "../services/index.ts";
import type { Service } from "../services/service.ts";

/** Every service that an exit in some language can reach. */
export const allServices: readonly Service[] = [...services, rexxService];
