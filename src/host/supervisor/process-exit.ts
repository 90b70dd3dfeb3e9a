// Says why an address space's process ended.

export interface ProcessExit {
  /** For people: the signal or status, and the most useful line of its standard error. */
  cause: string;
  /** True if it was ended from outside, such as by an operator or the system. False if it failed by itself. */
  killed: boolean;
  /** True if this machine cannot load the sandbox, so that another start would fail too. */
  cannotLoad?: boolean;
}

/** Windows has no signals. These are the statuses after taskkill or `process.kill`, Stop-Process, and a closed console. */
const killedOnWindows = [1, 0xffff_ffff, 0xc000_013a];

/** What the system's loader or isolated-vm's says, and what that means for the user. */
const loadFaults: [RegExp, (found: string) => string][] = [
  [
    /version [`'](GLIBC_[\d.]+)' not found/,
    (version) =>
      `this machine's glibc is too old for the sandbox: it lacks ${version}. Run hllx in a container or on a system ` +
      "with glibc 2.34 or later",
  ],
  [
    /version [`']((?:GLIBCXX|CXXABI)_[\d.]+)' not found/,
    (version) =>
      `this machine's libstdc++ is too old for the sandbox: it lacks ${version}. Install the libstdc++ of GCC 12 or ` +
      "later, and name its folder in LD_LIBRARY_PATH",
  ],
  [
    /No native build was found for (platform=\S+ arch=\S+)/,
    (platform) =>
      `the sandbox has no binary for this Node on ${platform}. Use Node 24 or 26 on a supported platform, or install ` +
      "a C++ compiler and run `npm rebuild isolated-vm`",
  ],
  [/Cannot find (?:module|package) '(isolated-vm)'/, (name) => `the package ${name} is missing. Install hllx again`],
];

export function readExit(
  { status, signal, stderr }: { status: number | null; signal: NodeJS.Signals | null; stderr: string },
  platform: NodeJS.Platform = process.platform,
): ProcessExit {
  for (const [pattern, explain] of loadFaults) {
    const found = pattern.exec(stderr)?.[1];
    if (found) return { cause: explain(found), killed: false, cannotLoad: true };
  }
  const errorLine = /^.*(?:Fatal JavaScript|FATAL|Error\b).*$/m.exec(stderr)?.[0].replace(/^[#\s]+/, "");
  const cause = [signal ?? `status ${status}`, errorLine?.slice(0, 300)].filter(Boolean).join(", ");
  const killed =
    signal === "SIGKILL" || signal === "SIGTERM" || (platform === "win32" && killedOnWindows.includes(status ?? 0));
  return { cause, killed };
}
