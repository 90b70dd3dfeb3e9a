import type { Row } from "../row.ts";
import type { ViewedCall } from "../viewed-call.ts";

export interface Store {
  rows: Row[];
  callOf(row: Row): Promise<ViewedCall>;
}

/** The page's calls. Only the list is read at first; a batch of calls is unpacked when one of them is shown. */
export function openStore(): Store {
  const places = new Map<Row, { packed: Element | null; at: number }>();
  for (const script of document.querySelectorAll("script.rows")) {
    const rows = JSON.parse(script.textContent) as Row[];
    rows.forEach((row, at) => places.set(row, { packed: script.nextElementSibling, at }));
  }
  let last: { packed: Element; calls: Promise<ViewedCall[]> } | undefined;

  return {
    rows: [...places.keys()],
    async callOf(row) {
      const { packed, at = 0 } = places.get(row) ?? {};
      if (!packed) throw new Error("the page is cut short");
      if (last?.packed !== packed) last = { packed, calls: unpack(packed.textContent) };
      const call = (await last.calls)[at];
      if (!call) throw new Error("it is missing from the page");
      return call;
    },
  };
}

async function unpack(base64: string): Promise<ViewedCall[]> {
  const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return (await new Response(stream).json()) as ViewedCall[];
}
