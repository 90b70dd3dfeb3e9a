// Reads a request's exit point, body, query and user.
import { isUtf8 } from "node:buffer";
import type { FastifyRequest } from "fastify";
import { readPoint, type Point } from "../areas/points.ts";
import { checkedText } from "../common/decode.ts";
import { HllxError, messageOf } from "../common/errors.ts";
import { didYouMean } from "../common/suggest.ts";
import { excerpt } from "../common/text.ts";
import type { OpenHost } from "../host/host.ts";
import { readUserid } from "../host/identity.ts";
import { HttpError } from "./errors.ts";
import { requirePermission, surrogatePermission } from "./profiles.ts";
import { bodyOf, mediaTypeOf } from "./route.ts";

/** The exit point in a route's path. A wrong name has status 404. */
export function pointNamed(name: string): Point {
  try {
    return readPoint(name);
  } catch (error) {
    throw new HttpError(404, "NOT_FOUND", messageOf(error));
  }
}

/** No HTML form can send these content types, so this also stops old browsers that send no Origin header. */
export function requireContentType(request: FastifyRequest, kind: "json" | "xml"): void {
  const type = mediaTypeOf(request);
  if (type.endsWith(`/${kind}`) || type.endsWith(`+${kind}`) || (type === "" && bodyOf(request).length === 0)) return;
  throw new HttpError(415, "WRONG_TYPE", `Send this with Content-Type: application/${kind}.`);
}

/** Undefined for an empty body. */
export function jsonOf(request: FastifyRequest): unknown {
  requireContentType(request, "json");
  const body = bodyOf(request);
  // Finding out the encoding costs more than parsing, and is needed only when the body is not plain UTF-8.
  if (isUtf8(body) && body[0] === 0x7b && body[1] !== 0) return parse(body.toString());
  const text = checkedText(body, "The body", {});
  return text.trim() === "" ? undefined : parse(text);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new HllxError("BAD_INPUT", `The body is not JSON: ${excerpt(messageOf(error), 200)}.`);
  }
}

/** The query's parameters. An unknown one is refused: a misspelt `user` would run the call as someone else. */
export function queryOf<Name extends string>(request: FastifyRequest, names: Name[]): Partial<Record<Name, string>> {
  const query = request.query as Record<string, unknown>;
  for (const [name, value] of Object.entries(query)) {
    if (!(names as string[]).includes(name)) {
      const hint = didYouMean(name, names) || ` It takes ${names.join(" and ")}.`;
      throw new HllxError("BAD_INPUT", `"${excerpt(name)}" is not a parameter of this route.${hint}`);
    }
    if (typeof value !== "string") throw new HllxError("BAD_INPUT", `The parameter ${name} is given twice.`);
  }
  return query as Partial<Record<Name, string>>;
}

/** The user that the request runs as: the authenticated user or, if a profile permits it, the named one. */
export function actingUser({ userid, url, client }: FastifyRequest, named: string | undefined, host: OpenHost): string {
  const other = named === undefined ? userid : readUserid(named);
  if (other === userid) return userid;
  if (client) client.actingFor = other;
  requirePermission(host.config.security, userid, surrogatePermission(other));
  host.log.info(
    { userid, actingFor: other, address: client?.address, url: excerpt(url, 100) },
    "HLXS005I A user acts for another",
  );
  return other;
}
