import type { Command } from "commander";

const nouns = {
  package: "take a package through its life, with all of its exits",
  component: "check out, build and list a package's components, with their exits",
};

export function register(program: Command): void {
  for (const [noun, about] of Object.entries(nouns)) program.command(noun).description(about);
}

/** The verbs come from ZMF's functions, which are slow to load, so only a command line that may need them gets them. */
export async function registerVerbs(program: Command, args: readonly string[]): Promise<void> {
  const parents = program.commands.filter((parent) => parent.name() in nouns && args.includes(parent.name()));
  for (const parent of parents) (await import("./verbs.ts")).addVerbs(parent);
}
