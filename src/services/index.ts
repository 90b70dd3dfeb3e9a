// The services that an exit has only as far as its `allow` grants them.
import type { Log } from "../common/log.ts";
import type { Operations } from "./service.ts";
import type { Catalog } from "./datasets/catalog/index.ts";
import { openHttp } from "./http/index.ts";
import type { HttpSettings } from "./http/settings.ts";
import { openDataSets } from "./datasets/index.ts";
import { openSql } from "./sql/index.ts";
import type { SqlSource } from "./sql/settings.ts";

/** One service, or all of them together. Opening one must be cheap: connect on first use. */
export interface Resource {
  operations: Operations;
  close?(): void | Promise<void>;
}

export interface ResourceOptions {
  /** The project's folder. */
  dir: string;
  log: Log;
  catalog: () => Catalog;
  sql: Record<string, SqlSource>;
  http: HttpSettings;
}

type Open = (options: ResourceOptions) => Resource;

const services: Open[] = [openHttp, openDataSets, openSql];

export function openResources(options: ResourceOptions): Required<Resource> {
  const resources = services.map((open) => open(options));
  return {
    operations: Object.fromEntries(resources.flatMap(({ operations }) => Object.entries(operations))),
    async close() {
      for (const resource of resources) await resource.close?.();
    },
  };
}
