// The built command's main.js. It runs command.cjs, which is the whole command as one script, and caches V8's code for it.
// Node's own cache is filled before a module runs, so it lacks the functions, and compiling those is half of a start.
import * as earlyStart from "../host/supervisor/early-start.ts";

// The address space takes longer to start than all the rest of a call.
if (process.argv[2] === "call") {
  earlyStart.startEarly();
  process.once("exit", earlyStart.dropEarly);
}

// An import would also load a module's lazy parts, such as fs.promises.
const { readFileSync, renameSync, rmSync, writeFileSync } = process.getBuiltinModule("fs");
const { createRequire, getCompileCacheDir } = process.getBuiltinModule("module");
const { Script } = process.getBuiltinModule("vm");
const { crc32 } = process.getBuiltinModule("zlib");
const paths = process.getBuiltinModule("path");

const checksumBytes = 4;
const badInputStatus = 12;

const filename = paths.join(import.meta.dirname, "command.cjs");
const source = readFileSync(filename);
const path = cachePath(process.argv.slice(2));
const cachedData = path === undefined ? undefined : readCode(path);
const script = new Script(source.toString(), { filename, cachedData });

if (path !== undefined && (!cachedData || script.cachedDataRejected)) {
  // A run that stopped at bad input has compiled too little to be worth keeping.
  process.once("exit", (status) => status !== badInputStatus && writeCode(path, script.createCachedData()));
}
const run = script.runInThisContext() as (...parts: unknown[]) => void;
run(createRequire(filename), import.meta.url, earlyStart);

/** Each subcommand runs other functions, so each has a file. There is none where Node's own cache is off. */
function cachePath(args: string[]): string | undefined {
  const folder = getCompileCacheDir();
  const [name = ""] = args;
  if (folder === undefined || !/^[a-z]+$/.test(name) || args.includes("--help") || args.includes("-h"))
    return undefined;
  return paths.join(folder, `hllx-${crc32(filename).toString(16)}-${name}`);
}

/** Without a checksum, V8 would run code that is damaged, or was made from another script of the same length. */
function checksumOf(code: Buffer): Buffer {
  const sum = Buffer.alloc(checksumBytes);
  sum.writeUInt32BE(crc32(code, crc32(source)));
  return sum;
}

function readCode(file: string): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    const code = bytes.subarray(0, -checksumBytes);
    return checksumOf(code).equals(bytes.subarray(-checksumBytes)) ? code : undefined;
  } catch {
    return undefined;
  }
}

function writeCode(file: string, code: Buffer): void {
  const draft = `${file}.${process.pid}`;
  try {
    try {
      writeFileSync(draft, Buffer.concat([code, checksumOf(code)]), { flag: "wx", mode: 0o600 });
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // A full disk costs only the time to compile again.
  }
}
