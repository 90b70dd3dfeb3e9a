// A secret has 256 random bits, so nobody can guess it from its hash, and a slow hash would only slow each request.
import { hash, randomBytes, timingSafeEqual } from "node:crypto";

/** The prefix lets secret scanners find it, and keeps it from starting with a dash. */
export function newSecret(): string {
  return `hllx_${randomBytes(32).toString("base64url")}`;
}

/** The stored form of a secret. It names its algorithm, so that another can be added. */
export function hashOf(secret: string): string {
  return `sha256:${hash("sha256", secret)}`;
}

const nobody = hashOf(newSecret());

/** Compares in constant time, even if there is no stored hash. */
export function matchesHash(secret: string, stored: string | undefined): boolean {
  const [given, wanted] = [Buffer.from(hashOf(secret)), Buffer.from(stored ?? nobody)];
  return given.length === wanted.length && timingSafeEqual(given, wanted) && stored !== undefined;
}
