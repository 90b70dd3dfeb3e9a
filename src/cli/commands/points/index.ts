import type { Command } from "commander";
import { addCommand, type CommonOptions } from "../../options.ts";

const help = `
A point's name is its area, 0, then 0 (before) or 1 (after), then two characters.
A service exit (X in position 7) runs for every caller. A client exit belongs to
a panel, and never runs for origin XML.

In a project, the list shows which points have an exit, and the fields that
hllx.yaml adds.

Examples:
  hllx points             the functional areas
  hllx points PCRE        the points and fields of package create
  hllx points PCRE00XM    one point and its fields`;

export function register(program: Command): void {
  addCommand(program, "points")
    .description("list the exit points and their fields")
    .argument("[area]", "a functional area such as PCRE, or one exit point")
    .addHelpText("after", help)
    .action(async (name: string | undefined, options: CommonOptions) => {
      const { listPoints } = await import("./run.ts");
      await listPoints(name, options);
    });
}
