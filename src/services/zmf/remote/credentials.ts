import { Redactor } from "../../http/redact.ts";
import { readVariable } from "../../http/secrets.ts";
import { RemoteFailure } from "./failure.ts";
import { credentialVariables } from "./settings.ts";

export interface Credentials {
  authorization: string;
  /** Finds the password in what comes back. */
  secrets: Redactor;
}

export function readCredentials(): Credentials {
  const [user, password] = Object.values(credentialVariables).map((name) => {
    const value = readVariable(name);
    if (value) return value;
    const cause = `The remote ZMF needs the host's environment variable ${name}, which is not set.`;
    throw new RemoteFailure("credentials", cause, { untouched: true });
  }) as [string, string];
  const token = Buffer.from(`${user}:${password}`).toString("base64");
  return { authorization: `Basic ${token}`, secrets: new Redactor([password, token]) };
}
