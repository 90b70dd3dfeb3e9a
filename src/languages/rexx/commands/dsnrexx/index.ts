// ADDRESS DSNREXX, Db2's REXX interface, on the `sql` service.
import { excerpt } from "../../../../common/text.ts";
import { RexxError } from "../../errors.ts";
import type { BrokerClient } from "../../exit/requests.ts";
import type { RexxContext } from "../../runtime/types.ts";
import { sendToStub, serviceErrorOf, stubbedRc, type Command, type Session } from "../session.ts";
import { Connection } from "./connection.ts";
import { execSql } from "./execsql.ts";
import { done, setSqlca, sqlCodeOf, SqlError, statusOf, type Status } from "./sqlca.ts";

type Verb = "CONNECT" | "DISCONNECT" | "EXECSQL";

const bySession = new WeakMap<Session, Db2>();

export function db2Of(session: Session): Db2 {
  const db2 = bySession.get(session) ?? new Db2(session.broker);
  bySession.set(session, db2);
  return db2;
}

export const db2Command =
  (verb: Verb): Command =>
  (operands, context, session) =>
    db2Of(session).run(verb, operands, context);

/** SUBCOM finds DSNREXX only after RXSUBCOM has added it. */
export const withDb2Environment =
  (subcom: Command): Command =>
  async (operands, context, session) => {
    if (operands.toUpperCase() !== "DSNREXX") return subcom(operands, context, session);
    return db2Of(session).isAdded ? 0 : ((await stubbedRc(`SUBCOM ${operands}`, context, session)) ?? 1);
  };

/** Db2 as one exit call sees it. */
class Db2 {
  /** Whether RXSUBCOM has added the environment. Its commands work either way. */
  isAdded = false;
  readonly #broker: BrokerClient;
  #connection: Connection | undefined;

  constructor(broker: BrokerClient) {
    this.#broker = broker;
  }

  rxsubcom([action = "", name = ""]: readonly (string | undefined)[]): string {
    const verb = action.trim().toUpperCase();
    if (verb !== "ADD" && verb !== "DELETE")
      throw new RexxError(40, "RXSUBCOM's first argument should be ADD or DELETE");
    if (name.trim().toUpperCase() === "DSNREXX") this.isAdded = verb === "ADD";
    else this.#broker.warn(`RXSUBCOM knows only the environment DSNREXX, not "${excerpt(name)}".`);
    return "0";
  }

  /** Returns the RC. */
  async run(verb: Verb, operands: string, context: RexxContext): Promise<number> {
    let status: Status;
    try {
      if (verb === "CONNECT") status = await this.#connect(operands.replace(/^(['"])([^]*)\1$/, "$2").trim());
      else if (verb === "DISCONNECT") status = await this.#disconnect("commit");
      else status = await this.#execute(operands, context);
    } catch (error) {
      status = error instanceof SqlError ? error : statusOf(serviceErrorOf(error));
    }
    const { condition, message = "" } = status;
    // A rollback fails only with its connection, which also rolls back.
    if (condition === "rolledBack") await this.#connection?.end("rollback").catch(serviceErrorOf);
    // A test may stub the commands themselves, and then needs no data source.
    if (
      condition === "unsupported" ||
      condition === "notConnected" ||
      (verb === "CONNECT" && condition === "notGranted")
    ) {
      setSqlca(context.variables, done);
      const silent = { ask: this.#broker.ask, warn: () => undefined };
      const rc = await sendToStub(silent, "DSNREXX", `${verb} ${operands}`, context);
      if (rc !== -3) return rc;
    }
    // Inserting a row to learn whether it exists is common practice.
    if (sqlCodeOf(status) < 0 && condition !== "duplicate") {
      this.#broker.warn(`${verb} gave SQLCODE ${sqlCodeOf(status)}: ${message}`);
    }
    return setSqlca(context.variables, status);
  }

  /** As on z/OS, a normal end commits. */
  async end(isNormal: boolean): Promise<void> {
    try {
      await this.#disconnect(isNormal ? "commit" : "rollback");
    } catch (error) {
      this.#broker.warn(`the exec's last SQL changes were not committed: ${serviceErrorOf(error).message}`);
    }
  }

  async #connect(source: string): Promise<Status> {
    if (source === "") {
      throw new SqlError(
        "notConnected",
        "it needs the name of a data source. For db2Subs, set db2Subsys in hllx.yaml.",
      );
    }
    if (source === this.#connection?.source) return done;
    await this.#disconnect("commit");
    await this.#broker.ask("sql.connect", source).catch((error: unknown) => {
      const { condition, message = "" } = statusOf(serviceErrorOf(error));
      throw new SqlError(condition === "notGranted" ? condition : "notConnected", message);
    });
    this.#connection = new Connection(source, this.#broker.ask);
    return done;
  }

  async #disconnect(ending: "commit" | "rollback"): Promise<Status> {
    const connection = this.#connection;
    this.#connection = undefined;
    return connection?.end(ending) ?? done;
  }

  async #execute(statement: string, { variables }: RexxContext): Promise<Status> {
    if (!this.#connection) throw new SqlError("notConnected", "there is no connection. Use CONNECT first.");
    const status = await execSql(statement, this.#connection, variables);
    const message = `"${excerpt(statement)}" is not supported here. A test can stub it.`;
    return status ?? { condition: "unsupported", message };
  }
}
