import type { UserFieldKind } from "../../../areas/layout.ts";
import { userFieldLengths, type UserFieldNames } from "../../../areas/user-fields.ts";
import { text, type LeafTag } from "./tags.ts";

function tagsOf<Kind extends UserFieldKind>(kind: Kind): Record<UserFieldNames[Kind], LeafTag> {
  const tags = Object.entries<number>(userFieldLengths(kind)).map(([name, length]) => [name, text(length)]);
  return Object.fromEntries(tags) as Record<UserFieldNames[Kind], LeafTag>;
}

/** userVarLen101 to userVarLen7205. */
export const packageUserTags = tagsOf("package");

/** userOption01 to userOption20, and userOption0101 to userOption7205. */
export const componentUserTags = tagsOf("component");

/** Those of `tags` that have a value in a package, a component, a request or an exit's data. */
export function userValues<Name extends string>(
  tags: Record<Name, LeafTag>,
  source: object,
): Partial<Record<Name, string>> {
  const values = Object.entries(source).filter(([name, value]) => value && Object.hasOwn(tags, name));
  return Object.fromEntries(values) as Partial<Record<Name, string>>;
}

/** A copy of `target` whose user fields are exactly those of `data`: one that `data` lacks has been cleared. */
export function withUserValues<T extends object>(tags: Record<string, LeafTag>, target: T, data: object): T {
  const others = Object.entries(target).filter(([name]) => !Object.hasOwn(tags, name));
  return { ...Object.fromEntries(others), ...userValues(tags, data) } as T;
}
