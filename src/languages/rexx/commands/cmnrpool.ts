// CMNRPOOL: the variable pool. A pool variable's value comes from, and goes to, the REXX variable of the same name.
import { excerpt, trimBlanks } from "../../../common/text.ts";
import { createVariablePool } from "../../../exit/vpool.ts";
import type { BrokerClient } from "../exit/requests.ts";
import type { Variables } from "../runtime/types.ts";
import { serviceErrorOf, type Command } from "./session.ts";
import { countOf, derivedName, linkParameters } from "./variables.ts";

type Status = [rc: number, message: string];

export const cmnrpool: Command = async (operands, { variables }, { broker }) => {
  let status: Status;
  try {
    status = await runAction(linkParameters(operands, variables).map(trimBlanks), variables, broker);
  } catch (error) {
    const { rc, message } = serviceErrorOf(error);
    status = [rc, message.replace("vpool.define", "DEF")];
  }
  variables.set("VPOOLMSG", status[1]);
  return status[0];
};

async function runAction(parameters: string[], variables: Variables, { ask, warn }: BrokerClient): Promise<Status> {
  const [action = "", pool = "", name = "", length = ""] = parameters;
  const vpool = createVariablePool(ask);
  const variable = derivedName(name, variables);
  const label = `${excerpt(name)} in pool ${excerpt(pool)}`;
  const withWarning = ({ rc }: { rc: number }, message: string): Status => [rc, rc === 0 ? "" : `HLXV010W ${message}`];

  switch (action.trim().toUpperCase()) {
    case "INIT": {
      const reply = await vpool.init();
      // The host knows the call's conversation, so this value only shows that one exists.
      variables.set("VPOOLCTX", "00000001");
      return withWarning(reply, "A conversation has already begun.");
    }
    case "TERM": {
      const reply = await vpool.term();
      variables.set("VPOOLCTX", "00000000");
      return withWarning(reply, "No conversation had begun.");
    }
    case "DEF": {
      const wanted = countOf(length);
      if (wanted === undefined)
        return [8, `HLXV002E The length of ${label} should be a number, not "${excerpt(length)}".`];
      const reply = await vpool.define(pool, name, wanted);
      variables.set("VPOOLVLN", reply.length);
      return withWarning(reply, `${label} is already defined, with length ${reply.length}.`);
    }
    case "DEL":
      return withWarning(await vpool.delete(pool, name), `${label} was not defined.`);
    case "PUT": {
      const value = variables.get(variable);
      await vpool.put(pool, name, trimBlanks(value ?? variable));
      if (value === undefined)
        warn(`CMNRPOOL PUT read ${excerpt(variable)} before it was set, and so stored its name.`);
      return [0, ""];
    }
    case "GET": {
      const value = await vpool.get(pool, name);
      if (value === undefined) return [8, `HLXV004E ${label} is not defined.`];
      variables.set(variable, value);
      return [0, ""];
    }
    default:
      return [8, `HLXV009E The function should be INIT, DEF, PUT, GET, DEL or TERM, not "${excerpt(action)}".`];
  }
}
