import type { z } from "zod";
import { dictionary, list, mapping, upperName } from "../common/schema.ts";
import type { Security } from "../common/security.ts";
import { excerpt } from "../common/text.ts";

export const userMasks = list(
  upperName(/^(?:[\w@#$.-]{1,8}|[\w@#$.-]{0,7}\*)$/, "a list of user ids or masks, such as [WSER58, QA*]"),
);

/** A map whose keys are upper-cased and must match a pattern, because a misspelt profile would protect nothing. */
function byName<T>(item: z.ZodType<T>, pattern: RegExp, what: string): z.ZodType<Record<string, T>> {
  return dictionary(item).transform((given, context) => {
    const named = new Map<string, T>();
    for (const [typed, value] of Object.entries(given)) {
      const name = typed.trim().toUpperCase();
      const addIssue = (message: string): void => context.addIssue({ code: "custom", path: [typed], message });
      if (!pattern.test(name)) addIssue(`"${excerpt(typed)}" should be ${what}.`);
      else if (named.has(name)) addIssue(`${name} is given twice.`);
      named.set(name, value);
    }
    return Object.fromEntries(named);
  });
}

const profiles = byName(
  mapping({ read: userMasks.default([]), update: userMasks.default([]) }),
  /^(?:[\w@#$.-]{1,246}|[\w@#$.-]{0,245}\*)$/,
  "the name of a profile, such as ACTP or HLLX.*, with * only at its end",
);

export const securitySchema: z.ZodType<Security> = byName(
  profiles,
  /^[A-Z0-9@#$]{1,8}$/,
  "the name of a class, such as $CHGMAN: up to 8 letters, digits, @, # or $",
);
