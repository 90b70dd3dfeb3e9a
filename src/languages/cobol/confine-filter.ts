// A seccomp filter for an exit's process. The CPU and memory limits count one process and its private storage, so an
// exit must not start another process or take shared storage.

interface Architecture {
  audit: number;
  mmap: number;
  denied: number[];
}

/** io_uring_setup, clone3 and memfd_secret have the same numbers everywhere. */
const deniedEverywhere = [425, 435, 447];

/** clone, unshare, socket, shmget, semget, msgget, mq_open, add_key, keyctl, memfd_create, prctl; fork and vfork. */
const architectures: Partial<Record<NodeJS.Architecture, Architecture>> = {
  x64: { audit: 0xc000003e, mmap: 9, denied: [56, 272, 41, 29, 64, 68, 240, 248, 250, 319, 157, 57, 58] },
  arm64: { audit: 0xc00000b7, mmap: 222, denied: [220, 97, 198, 194, 190, 186, 180, 217, 219, 279, 167] },
};

const [load, ifEqual, ifAtLeast, ifAnyBit, answer] = [0x20, 0x15, 0x35, 0x45, 0x06];
/** Offsets in `struct seccomp_data`. */
const [callNumber, architecture, mmapFlags] = [0, 4, 40];
const [allow, notPermitted] = [0x7fff0000, 0x00050001];
const sharedOrGrowsDown = 0x101;
const firstX32Call = 0x40000000;

type Instruction = [code: number, operand: number, skipIfTrue?: number, skipIfFalse?: number];

const denyIf = (test: number, operand: number): Instruction[] => [
  [test, operand, 0, 1],
  [answer, notPermitted],
];

/** The filter as a classic BPF program, or undefined on a processor whose call numbers are not listed here. */
export function systemCallFilter(): Buffer | undefined {
  const own = architectures[process.arch];
  if (!own) return undefined;
  const program: Instruction[] = [
    [load, architecture],
    [ifEqual, own.audit, 1, 0],
    [answer, notPermitted],
    [load, callNumber],
    ...denyIf(ifAtLeast, firstX32Call),
    ...[...own.denied, ...deniedEverywhere].flatMap((number) => denyIf(ifEqual, number)),
    [ifEqual, own.mmap, 0, 3],
    [load, mmapFlags],
    ...denyIf(ifAnyBit, sharedOrGrowsDown),
    [answer, allow],
  ];
  const bytes = Buffer.alloc(program.length * 8);
  for (const [index, [code, operand, skipIfTrue = 0, skipIfFalse = 0]] of program.entries()) {
    bytes.set([code, 0, skipIfTrue, skipIfFalse], index * 8);
    bytes.writeUInt32LE(operand, index * 8 + 4);
  }
  return bytes;
}
