// CMNLPOOL and SERXMLAC. They use the same service operations as an exit in any other language.
import { grouped } from "../../../common/text.ts";
import { runPoolAction } from "../../rexx/commands/cmnrpool.ts";
import { serviceErrorOf } from "../../rexx/commands/session.ts";
import type { BrokerClient } from "../../rexx/exit/requests.ts";
import { substitute, unpadded, type Alphabet } from "../storage-items.ts";
import { CallFailure } from "./messages.ts";

/** An item of a CALL's USING list. One that is omitted has no bytes. */
export interface Parameter {
  /** Its value, if it is numeric. */
  readonly number: number | undefined;
  readonly bytes: string;
  /** Without its padding. */
  text(): string;
  /** Moves a value to it. Text is padded or cut. */
  set(value: string | number): void;
}

/** Gives the RETURN-CODE, or for a file verb the file status. */
export type Stub = (parameters: Parameter[]) => Promise<number> | number;

const poolUsage =
  "CMNLPOOL takes a function, a message area and a context. DEF, PUT, GET and DEL also take a pool and a name, and all but DEL a length or a value.";
const poolParameters: Partial<Record<string, number>> = { DEF: 6, PUT: 6, GET: 6, DEL: 5 };

export function serviceStubs(broker: BrokerClient, alphabet: Alphabet): Record<string, Stub> {
  return {
    async CMNLPOOL(parameters) {
      const [action, message, context, pool, name, last] = parameters;
      const verb = action?.text().trim().toUpperCase() ?? "";
      if (parameters.length < (poolParameters[verb] ?? 3)) throw new CallFailure("COBOL_ERROR", poolUsage);
      const [rc, text] = await runPoolAction(broker.ask, {
        action: verb,
        pool: pool?.text() ?? "",
        name: name?.text() ?? "",
        length: String(last?.number ?? last?.text() ?? ""),
        getValue() {
          if (last?.bytes.includes(substitute))
            broker.warn("CMNLPOOL PUT stored X'1A', which stands for a lost character.");
          return last?.text() ?? "";
        },
        setValue(value) {
          const size = last?.bytes.length ?? 0;
          if (alphabet.encode(value).length > size)
            broker.warn(`CMNLPOOL GET cut the value of ${name?.text()} to the ${size} bytes of its item.`);
          last?.set(value);
        },
        setLength: (length) => last?.set(length),
        setContext: (number) => context?.set(number),
      });
      message?.set(text);
      return rc;
    },

    async SERXMLAC([request, replyArea]) {
      const room = replyArea?.bytes.length ?? 0;
      try {
        const reply = (await broker.ask("zmf.xml", alphabet.decode(unpadded(request?.bytes ?? "")))) as string;
        replyArea?.set(reply);
        const { length } = alphabet.encode(reply);
        if (length <= room) return Number(/<statusReturnCode>\s*(\d+)/.exec(reply)?.[1] ?? 0);
        broker.warn(
          `SERXMLAC gave RC 12: the reply has ${grouped(length)} bytes, and was cut to the ${grouped(room)} of its area.`,
        );
      } catch (error) {
        broker.warn(`SERXMLAC failed with RC 12: ${serviceErrorOf(error).message}`);
      }
      return 12;
    },
  };
}
