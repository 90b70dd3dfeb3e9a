import type { NewRows, Row } from "../row.ts";
import type { ViewedCall } from "../viewed-call.ts";
import type { Store } from "./store.ts";

const pollMs = 400;

async function get(path: string): Promise<unknown> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

interface Listener {
  /** Called after the first answer, and then whenever rows have come or gone. */
  onRows(): void;
  onEnd(): void;
}

/** The calls of `hllx trace view --follow`, which the page asks its server for. */
export function openLiveStore(listener: Listener): Store {
  const rows: Row[] = [];
  let next: number | undefined;

  async function poll(): Promise<void> {
    const news = (await get(`rows/${next ?? 0}`).catch(() => undefined)) as NewRows | undefined;
    // The next server has another address, so there is no point in asking again.
    if (!news) return listener.onEnd();
    if (news.next !== next) {
      next = news.next;
      rows.push(...news.rows);
      rows.splice(0, rows.length - (next - news.first));
      listener.onRows();
    }
    setTimeout(() => void poll(), pollMs);
  }
  void poll();

  return {
    rows,
    callOf: async (row) => (await get(`calls/${(next ?? 0) - rows.length + rows.indexOf(row)}`)) as ViewedCall,
  };
}
