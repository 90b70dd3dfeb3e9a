// The list of services, and what is derived from it.
import type { z } from "zod";
import { mapping } from "../common/schema.ts";
import { cryptoService } from "./crypto/service.ts";
import { datasetsService } from "./datasets/service.ts";
import { httpService } from "./http/service.ts";
import { secretsService } from "./secrets/service.ts";
import type { Allow, OpenService, Operations, Service, ServiceProject } from "./service.ts";
import { sqlService } from "./sql/service.ts";
import { timersService } from "./timers/service.ts";
import { vpoolService } from "./vpool/service.ts";
import { zmfService } from "./zmf/service.ts";

const list = [
  zmfService,
  vpoolService,
  datasetsService,
  sqlService,
  httpService,
  secretsService,
  timersService,
  cryptoService,
] as const;

/** The services that exits in every language have. A language may bring more. */
export const services: readonly Service[] = list;

type Sections = {
  [S in Extract<(typeof list)[number], { settings: unknown }> as S["name"]]: S["settings"];
};

function shapeOf(member: "settings" | "grants"): Record<string, z.ZodType> {
  return Object.fromEntries(services.flatMap(({ name, [member]: schema }) => (schema ? [[name, schema]] : [])));
}

/** The services' sections of hllx.yaml. */
export const serviceSections = shapeOf("settings") as Sections;

/** The `allow` key of an exit's definition. */
export const allowSchema = mapping(shapeOf("grants")) as unknown as z.ZodType<Allow>;

export function settingsOf({ name }: Pick<Service, "name">, sections: object): unknown {
  return (sections as Record<string, unknown>)[name];
}

/** The name of the service that has an operation. */
export function serviceNameOf(operation: string): string {
  return operation.replace(/\..*/s, "");
}

/** Services that are open together. */
export class OpenServices<Open extends OpenService = OpenService> {
  readonly #open = new Map<string, Open>();
  readonly operations: Operations;

  /** `open` is given the way to the other services, which it may use only later. */
  constructor(wanted: readonly Service[], open: (service: Service, others: ServiceProject["service"]) => Open) {
    for (const service of wanted) this.#open.set(service.name, open(service, this.get));
    this.operations = Object.fromEntries(this.all.flatMap(({ operations }) => Object.entries(operations)));
  }

  get all(): Open[] {
    return [...this.#open.values()];
  }

  readonly get = (name: string): Open => this.#open.get(name) as Open;

  /** In reverse order, because a service may use those before it. */
  async close(): Promise<void> {
    for (const service of this.all.reverse()) await service.close?.();
  }
}
