import { ServiceError } from "../service.ts";
import { isHeaderValue } from "./headers.ts";
import { variablePattern, type HttpSettings } from "./settings.ts";

/** Trimmed, because a value from a file or a secret store often ends in a newline. */
export function readVariable(name: string): string {
  return (Object.hasOwn(process.env, name) && process.env[name]?.trim()) || "";
}

/** The settings of every origin, and the environment that their secrets come from. */
export interface HttpConfig {
  settings: HttpSettings;
  variable: (name: string) => string;
}

/** Fills in each `${NAME}` from the environment. `what` names the setting in an error. */
export function fillIn(template: string, what: string, { variable }: Pick<HttpConfig, "variable">): string {
  return template.replace(variablePattern, (_, name: string) => {
    const value = variable(name);
    if (value && isHeaderValue(value)) return value;
    const problem = value ? "is not one line of ASCII" : "is not set";
    throw new ServiceError(`${what} needs the host's environment variable ${name}, which ${problem}.`);
  });
}

/** The secret headers of one origin, filled in from the environment. */
export function secretHeadersOf(config: HttpConfig, origin: string): [string, string][] {
  return Object.entries(config.settings.get(origin)?.secretHeaders ?? {}).map(([header, template]) => [
    header,
    fillIn(template, `The header ${header} for ${origin}`, config),
  ]);
}

/** The secrets of every origin, since one server may show what another was sent. */
export function allSecrets({ settings, variable }: HttpConfig): string[] {
  const variablesIn = (template: string): string[] =>
    [...template.matchAll(variablePattern)].map(([, name = ""]) => variable(name));
  const templates = [...settings.values()].flatMap(({ secretHeaders }) => Object.values(secretHeaders));
  const clientSecrets = [...settings.values()]
    .flatMap(({ oauth }) => (oauth ? variablesIn(oauth.clientSecret) : []))
    // Basic authentication sends it URL-encoded inside base64.
    .flatMap((secret) => [secret, encodeURIComponent(secret)]);
  const headerSecrets = templates.flatMap((template) => {
    const header = template.replace(variablePattern, (_, name: string) => variable(name));
    return [...variablesIn(template), ...credentialsIn(header)];
  });
  return [...headerSecrets, ...clientSecrets].filter(Boolean);
}

/** A server echoes the token without its scheme, or the password that it has decoded. */
function credentialsIn(header: string): string[] {
  const [, scheme = "", token = ""] = /^(basic|bearer|token)\s+(\S+)$/i.exec(header) ?? [];
  if (scheme.toLowerCase() !== "basic") return [token];
  const pair = Buffer.from(token, "base64").toString();
  const password = pair.slice(pair.indexOf(":") + 1);
  // Some services take their key as the user, with no password.
  return [token, password || pair.slice(0, -1)];
}
