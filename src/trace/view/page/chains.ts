import type { Change } from "../../../areas/diff.ts";
import type { BlockData } from "../../../areas/layout.ts";
import { plural } from "../../../common/text.ts";
import { el, paginated } from "./dom.ts";
import { value } from "./values.ts";

interface Drawn {
  index: number;
  block: BlockData;
  kind: "same" | "added" | "removed" | "changed";
  /** What a changed block is on the other side. */
  other?: BlockData;
}

/** One chain's blocks, as passed in and as passed back, each with what happened to it. */
export function compareChain(before: BlockData[], after: BlockData[], changes: Change[]): [Drawn[], Drawn[]] {
  const plain = (block: BlockData, index: number): Drawn => ({ index, block, kind: "same" });
  const [old, now] = [before.map(plain), after.map(plain)];
  for (const change of changes) {
    const drawn = change.kind === "field" ? undefined : (change.kind === "removed" ? old : now)[change.index];
    if (drawn && change.kind !== "field") drawn.kind = change.kind;
  }
  // What was neither removed nor added pairs up in order.
  const kept = old.filter(({ kind }) => kind !== "removed");
  now
    .filter(({ kind }) => kind !== "added")
    .forEach((drawn, i) => {
      const was = kept[i];
      if (!was || drawn.kind !== "changed") return;
      [was.kind, was.other, drawn.other] = ["changed", drawn.block, was.block];
    });
  return [old, now];
}

/** The anchor, then each block, linked to the next and last to the null pointer. */
export function drawChain(blocks: Drawn[], side: "del" | "ins"): HTMLElement {
  if (blocks.length === 0) return el("span.blank", "no blocks");
  const list = paginated(el("ol"), blocks, (drawn) => drawBlock(drawn, side));
  return el("div.chain", el("div.anchor", plural(blocks.length, "block")), list, el("div.end", "null"));
}

function drawBlock({ index, block, kind, other }: Drawn, side: "del" | "ins"): HTMLElement {
  const names = Object.keys(block);
  const show = (name: string): HTMLElement => value(block[name] ?? "", other?.[name], side);
  const fields = names.length === 1 ? names.map(show) : el("dl", ...names.map((n) => [el("dt", n), el("dd", show(n))]));
  return el(
    `li.block.${kind}`,
    el("span.number", String(index + 1)),
    el("div.fields", fields),
    kind !== "same" && el("span.tag", kind),
  );
}
