import { callLimits } from "../../areas/limits.ts";
import { grouped } from "../../common/text.ts";
import type { Ask, StartRequest } from "../ask.ts";
import { ServiceError } from "../index.ts";
import { Fault } from "./fault.ts";
import type { Post, ServiceReply } from "./wire.ts";

const { stringify } = JSON;

interface Waiting {
  operation: string;
  background: boolean;
  /** Made when the request is, so that its stack names the line that asked. */
  error: ServiceError;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

export interface Requests {
  ask: Ask;
  request: StartRequest;
  begin(): void;
  /** Withdraws the background requests. */
  end(): void;
  settle(id: number, reply: ServiceReply): void;
  /** The first request that has no reply yet. */
  unanswered(): { operation: string; stack: string } | undefined;
}

/** The exit's side of the service broker: sends numbered requests, and settles each one's promise with its reply. */
export function createRequests(sendJson: Post, abort: (fault: Fault) => void): Requests {
  const waiting = new Map<number, Waiting>();
  let count = 0;
  let chars = 0;
  let ended = false;

  function limitPassed(json: string): string | undefined {
    if (count > callLimits.serviceCalls)
      return `the exit made more than ${grouped(callLimits.serviceCalls)} service calls`;
    if (json.length > callLimits.messageChars)
      return `a service request is over ${grouped(callLimits.messageChars)} characters`;
    if (chars > callLimits.serviceChars)
      return `its service requests are over ${grouped(callLimits.serviceChars)} characters in all`;
    return undefined;
  }

  function withdraw(id: number): void {
    waiting.delete(id);
    sendJson("withdraw", stringify(id));
  }

  const request: StartRequest = (operation, args, options) => {
    let cancel = (): void => undefined;
    const reply = new Promise((resolve, reject) => {
      const background = options?.background === true;
      if (background && ended) return;
      const id = ++count;
      const json = stringify(options ? [id, operation, args, options] : [id, operation, args]);
      chars += json.length;
      const passed = limitPassed(json);
      if (passed) return abort(new Fault("SERVICE_LIMIT", `${passed}, which is the limit.`));
      const own = { operation, background, error: new ServiceError(), resolve, reject };
      waiting.set(id, own);
      // In a subroutine exit, a later call uses the same numbers.
      cancel = () => (waiting.get(id) === own ? withdraw(id) : undefined);
      sendJson("request", json);
    });
    return { reply, cancel };
  };

  return {
    ask: (operation, ...args) => request(operation, args).reply,
    request,
    begin() {
      count = chars = 0;
      ended = false;
    },
    end() {
      ended = true;
      for (const [id, { background }] of waiting) if (background) withdraw(id);
    },
    settle(id, reply) {
      const open = waiting.get(id);
      waiting.delete(id);
      if (!open) return;
      if (!reply.error) return open.resolve(reply.value);
      const { message } = reply.error;
      const stack = open.error.stack?.replace(/^.*/, () => `ServiceError: ${message}`);
      open.reject(Object.assign(open.error, { ...reply.error, stack }));
    },
    unanswered() {
      for (const { operation, error } of waiting.values()) return { operation, stack: error.stack ?? "" };
      return undefined;
    },
  };
}
