import { callLimits } from "../../areas/limits.ts";
import { grouped } from "../../common/text.ts";
import type { Ask } from "../ask.ts";
import { ServiceError } from "../index.ts";
import { Fault } from "./fault.ts";
import type { Post, ServiceReply } from "./wire.ts";

const { stringify } = JSON;

interface Waiting {
  operation: string;
  /** Made when the request is, so that its stack names the line that asked. */
  error: ServiceError;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

export interface Requests {
  ask: Ask;
  begin(): void;
  settle(id: number, reply: ServiceReply): void;
  /** The first request that has no reply yet. */
  unanswered(): { operation: string; stack: string } | undefined;
}

/** The exit's side of the service broker: sends numbered requests, and settles each one's promise with its reply. */
export function createRequests(sendJson: Post, abort: (fault: Fault) => void): Requests {
  const waiting = new Map<number, Waiting>();
  let count = 0;
  let chars = 0;

  function limitPassed(json: string): string | undefined {
    if (count > callLimits.serviceCalls)
      return `the exit made more than ${grouped(callLimits.serviceCalls)} service calls`;
    if (json.length > callLimits.messageChars)
      return `a service request is over ${grouped(callLimits.messageChars)} characters`;
    if (chars > callLimits.serviceChars)
      return `its service requests are over ${grouped(callLimits.serviceChars)} characters in all`;
    return undefined;
  }

  return {
    ask: (operation, ...args) =>
      new Promise((resolve, reject) => {
        const json = stringify([++count, operation, args]);
        chars += json.length;
        const passed = limitPassed(json);
        if (passed) {
          abort(new Fault("SERVICE_LIMIT", `${passed}, which is the limit.`));
        } else {
          waiting.set(count, { operation, error: new ServiceError(), resolve, reject });
          sendJson("request", json);
        }
      }),
    begin() {
      count = chars = 0;
    },
    settle(id, reply) {
      const request = waiting.get(id);
      waiting.delete(id);
      if (!request) return;
      if (!reply.error) return request.resolve(reply.value);
      const { message, rc } = reply.error;
      const stack = request.error.stack?.replace(/^.*/, () => `ServiceError: ${message}`);
      request.reject(Object.assign(request.error, { message, rc, stack }));
    },
    unanswered() {
      for (const { operation, error } of waiting.values()) return { operation, stack: error.stack ?? "" };
      return undefined;
    },
  };
}
