// The sockets by which `hllx command` reaches a project's running hosts. Only the folder's permissions limit access.
import { hash, randomBytes } from "node:crypto";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import type { HllxErrorCode } from "../../common/errors.ts";

/** One line of JSON goes each way. */
export interface SocketRequest {
  version: 1;
  text: string;
  userid: string;
}
export type SocketReply = { lines: string[]; hasWarnings?: boolean } | { code: HllxErrorCode; message: string };

/** macOS takes 103 bytes for a socket's path, and Linux 107. Node would cut a longer one short. */
const maxPathBytes = 100;

export function socketFolder(projectDir: string): string {
  return join(projectDir, ".hllx", "hosts");
}

function machineTag(): string {
  return hash("sha256", hostname()).slice(0, 6);
}

/** A unique name, so that a socket left by a killed host causes no conflict. */
export function newSocketName(): string {
  return `${process.pid}-${machineTag()}-${randomBytes(6).toString("hex")}.sock`;
}

export function readSocketName(name: string): { pid: number; onThisMachine: boolean } | undefined {
  const [, pid, machine] = /^(\d+)-(\w+)-\w+\.sock$/.exec(name) ?? [];
  return pid === undefined ? undefined : { pid: Number(pid), onThisMachine: machine === machineTag() };
}

/** Calls `use` with the socket's address. If its path is too long, the address goes through a temporary link. */
export async function withAddress<T>(folder: string, name: string, use: (address: string) => Promise<T>): Promise<T> {
  if (process.platform === "win32") return use(`\\\\.\\pipe\\hllx-${name}`);
  if (Buffer.byteLength(join(folder, name)) <= maxPathBytes) return use(join(folder, name));
  const fits = Buffer.byteLength(join(tmpdir(), "hllx-XXXXXX", "s", name)) <= maxPathBytes;
  const near = mkdtempSync(join(fits ? tmpdir() : "/tmp", "hllx-"));
  try {
    symlinkSync(folder, join(near, "s"));
    return await use(join(near, "s", name));
  } finally {
    rmSync(near, { recursive: true, force: true });
  }
}
