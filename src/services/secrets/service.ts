// Signs with a variable of the host's environment, which the exit never sees.
import { createHmac } from "node:crypto";
import * as z from "zod";
import { isMapping, list } from "../../common/schema.ts";
import { excerpt } from "../../common/text.ts";
import { denial } from "../allow.ts";
import { ServiceError, type CallContext, type OpenService, type Service, type ServiceProject } from "../service.ts";

declare module "../service.ts" {
  interface Allow {
    /** Names of environment variables. */
    readonly secrets: readonly string[];
  }
}

const variableName = /^[A-Za-z_]\w*$/;
const encodings = ["hex", "base64", "base64url"] as const;

function malformed(problem: string): ServiceError {
  return new ServiceError(`secrets.hmac: ${problem}.`, 12);
}

function readGrantedRequest(
  [name, text, options = {}]: readonly unknown[],
  context: CallContext,
): { name: string; text: string; hash: string; encoding: (typeof encodings)[number] } {
  // The name is not repeated, since it may be the key itself.
  if (typeof name !== "string" || !variableName.test(name)) {
    throw malformed("the first argument should be the name of an environment variable, such as HOOK_KEY");
  }
  if (typeof text !== "string") throw malformed("the second argument should be the text to sign");
  if (!isMapping(options)) throw malformed("the third argument should be { hash, encoding }");
  const { hash = "SHA-256", encoding: given = "hex", ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw malformed(`${excerpt(unknown)} is not an option. There are hash and encoding`);
  if (typeof hash !== "string" || !/^sha-?(?:1|256|384|512)$/i.test(hash)) {
    throw malformed("hash should be SHA-1, SHA-256, SHA-384 or SHA-512");
  }
  const encoding = encodings.find((each) => each === given);
  if (!encoding) throw malformed("encoding should be hex, base64 or base64url");
  if (!context.allow?.secrets.includes(name)) {
    throw denial(context, `sign with ${excerpt(name)}`, `secrets: [${excerpt(name)}]`);
  }
  return { name, text, hash: hash.replace("-", ""), encoding };
}

function open({ variable = (name) => process.env[name] ?? "" }: ServiceProject): OpenService {
  function run(args: readonly unknown[], context: CallContext): string {
    const { name, text, hash, encoding } = readGrantedRequest(args, context);
    // A value from a file or a secret store often ends in a newline.
    const key = variable(name).trim();
    if (!key) throw new ServiceError(`secrets.hmac needs the host's environment variable ${name}, which is not set.`);
    return createHmac(hash, key).update(text).digest(encoding);
  }
  return { operations: { "secrets.hmac": { run } } };
}

export const secretsService = {
  name: "secrets" as const,
  operationNames: ["hmac"],
  grants: list(
    z.string().regex(variableName, "should be the name of an environment variable, such as HOOK_KEY"),
  ).default([]),
  open,
  openForTest: (project) => ({
    ...open(project),
    runStubbed({ args }, context, answer) {
      readGrantedRequest(args, context);
      return answer();
    },
  }),
} satisfies Service;
