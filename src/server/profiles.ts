// Permissions that need a security profile. Without a `security` section, no HTTP user has any of them.
import { accessOf, defaultClass, grants, type Security } from "../common/security.ts";
import { HttpError } from "./errors.ts";

interface Permission {
  resource: string;
  level: "READ" | "UPDATE";
}

export const commandPermission: Permission = { resource: "HLLX.COMMAND", level: "UPDATE" };
export const diagnosePermission: Permission = { resource: "HLLX.DIAGNOSE", level: "READ" };
export const surrogatePermission = (other: string): Permission => ({
  resource: `HLLX.SURROGAT.${other}`,
  level: "UPDATE",
});

export function hasPermission(
  security: Security | undefined,
  userid: string,
  { resource, level }: Permission,
): boolean {
  return grants(accessOf(security, { userid, className: defaultClass, resource }), level);
}

export function requirePermission(security: Security | undefined, userid: string, permission: Permission): void {
  if (hasPermission(security, userid, permission)) return;
  const { resource, level } = permission;
  const need = `${userid} needs ${level} access to ${resource} in class ${defaultClass}`;
  throw new HttpError(403, "NOT_AUTHORIZED", `${need}. The security section of hllx.yaml grants it.`);
}
