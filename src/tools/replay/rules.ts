// The services' rules for replay, with defaults.
import { isMapping } from "../../common/schema.ts";
import type { ServiceReply } from "../../exit/runtime/wire.ts";
import { allServices } from "../../languages/index.ts";
import { serviceNameOf } from "../../services/index.ts";
import { valueOf, type ReplayRules, type ServiceRequest } from "../../services/service.ts";

/** `RequestKeys` as text. */
export interface Keys {
  same: string;
  similar: string;
  repeatable: boolean;
}

/** JSON with sorted keys. */
function textOf(value: unknown): string {
  const byKey = ([a]: [string, unknown], [b]: [string, unknown]): number =>
    a.toUpperCase() < b.toUpperCase() ? -1 : 1;
  return JSON.stringify(value, (_key, each: unknown) =>
    isMapping(each) ? Object.fromEntries(Object.entries(each).sort(byKey)) : each,
  );
}

export class Rules {
  readonly #byService = new Map<string, ReplayRules | undefined>();

  static async load(): Promise<Rules> {
    const rules = new Rules();
    for (const service of allServices) rules.#byService.set(service.name, await service.loadReplayRules?.());
    return rules;
  }

  /** Takes the name of an operation or of a service. */
  of(name: string): ReplayRules {
    return this.#byService.get(serviceNameOf(name)) ?? {};
  }

  keysOf(request: ServiceRequest): Keys {
    const whole = [request.operation, request.args];
    const { same = whole, similar = whole, repeatable = false } = this.of(request.operation).keysOf?.(request) ?? {};
    const loose = textOf(similar).replace(/(?:\\[nrt]|\s)+/g, " ");
    return { same: textOf(same), similar: loose.toUpperCase(), repeatable };
  }

  answerFrom(recorded: ServiceRequest, reply: ServiceReply, asked: ServiceRequest): unknown {
    const rules = this.of(asked.operation);
    return rules.answerFrom ? rules.answerFrom(recorded, reply, asked) : valueOf(reply);
  }

  lockOf(request: ServiceRequest): { name: string; releases: boolean } | undefined {
    return this.of(request.operation).live?.lockOf?.(request);
  }
}
