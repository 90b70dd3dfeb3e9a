// CMNRPOOL: the variable pool. A pool variable's value comes from, and goes to, the REXX variable of the same name.
import { excerpt, trimBlanks } from "../../../common/text.ts";
import type { Ask } from "../../../exit/ask.ts";
import { createVariablePool, type VariablePool } from "../../../exit/vpool.ts";
import { serviceErrorOf, type Command } from "./session.ts";
import { countOf, derivedName, linkParameters } from "./variables.ts";

type Status = [rc: number, message: string];

/** One request, with the ways to reach its caller's variables. CMNLPOOL makes these too. */
interface PoolRequest {
  action: string;
  pool: string;
  name: string;
  length: string;
  getValue(): string;
  setValue(value: string): void;
  setLength(length: number): void;
  setContext(context: number): void;
}

export const cmnrpool: Command = async (operands, { variables }, { broker }) => {
  const [action = "", pool = "", name = "", length = ""] = linkParameters(operands, variables).map(trimBlanks);
  const variable = derivedName(name, variables);
  const [rc, message] = await runPoolAction(broker.ask, {
    ...{ action, pool, name, length },
    getValue: () => trimBlanks(variables.get(variable) ?? variable),
    setValue: (value) => variables.set(variable, value),
    setLength: (defined) => variables.set("VPOOLVLN", defined),
    setContext: (context) => variables.set("VPOOLCTX", String(context).padStart(8, "0")),
  });
  if (rc === 0 && action.trim().toUpperCase() === "PUT" && variables.get(variable) === undefined) {
    broker.warn(`CMNRPOOL PUT read ${excerpt(variable)} before it was set, and so stored its name.`);
  }
  variables.set("VPOOLMSG", message);
  return rc;
};

export async function runPoolAction(ask: Ask, request: PoolRequest): Promise<Status> {
  try {
    return await runAction(createVariablePool(ask), request);
  } catch (error) {
    const { rc, message } = serviceErrorOf(error);
    return [rc, message.replace("vpool.define", "DEF")];
  }
}

async function runAction(vpool: VariablePool, request: PoolRequest): Promise<Status> {
  const { action, pool, name, length } = request;
  const label = `${excerpt(name)} in pool ${excerpt(pool)}`;
  const withWarning = ({ rc }: { rc: number }, message: string): Status => [rc, rc === 0 ? "" : `HLXV010W ${message}`];

  switch (action.trim().toUpperCase()) {
    case "INIT": {
      const reply = await vpool.init();
      // The host knows the call's conversation, so this value only shows that one exists.
      request.setContext(1);
      return withWarning(reply, "A conversation has already begun.");
    }
    case "TERM": {
      const reply = await vpool.term();
      request.setContext(0);
      return withWarning(reply, "No conversation had begun.");
    }
    case "DEF": {
      const wanted = countOf(length);
      if (wanted === undefined)
        return [8, `HLXV002E The length of ${label} should be a number, not "${excerpt(length)}".`];
      const reply = await vpool.define(pool, name, wanted);
      request.setLength(reply.length);
      return withWarning(reply, `${label} is already defined, with length ${reply.length}.`);
    }
    case "DEL":
      return withWarning(await vpool.delete(pool, name), `${label} was not defined.`);
    case "PUT":
      await vpool.put(pool, name, request.getValue());
      return [0, ""];
    case "GET": {
      const value = await vpool.get(pool, name);
      if (value === undefined) return [8, `HLXV004E ${label} is not defined.`];
      request.setValue(value);
      return [0, ""];
    }
    default:
      return [8, `HLXV009E The function should be INIT, DEF, PUT, GET, DEL or TERM, not "${excerpt(action)}".`];
  }
}
