import type { ClockReadings } from "../../exit/runtime/wire.ts";

/** A call whose journal passes this size cannot be resumed. */
export const maxJournalChars = 16_000_000;

/** The messages whose order and text a resumed exit must repeat. Warnings and the ending can safely be taken twice. */
export type Repeated = "request" | "withdraw" | "output";

/**
 * What one call has sent and received, in order. After a crash the exit starts again from the top. Its messages are
 * then only compared with the journal, and each reply is delivered at the point where it came before.
 */
export class Journal {
  /** The clock readings that have reached the host. */
  readonly clock: ClockReadings = [];
  #entries: [kind: Repeated | "reply", json: string][] = [];
  /** How many entries the present run has been through. */
  #position = 0;
  #chars = 0;
  readonly #deliver: (json: string) => void;

  constructor(deliver: (json: string) => void) {
    this.#deliver = deliver;
  }

  get isComplete(): boolean {
    return this.#chars <= maxJournalChars;
  }

  /** Whether the present run has yet to reach the point that an earlier one had reached. */
  get isBehind(): boolean {
    return this.#position < this.#entries.length;
  }

  rewind(): void {
    this.#position = 0;
  }

  /** Takes a message from the exit, and says how it compares with what earlier runs sent. */
  sent(kind: Repeated, json: string): "new" | "same" | "different" {
    const expected = this.#entries[this.#position];
    if (expected && (expected[0] !== kind || expected[1] !== json)) return "different";
    if (!expected) this.#add(kind, json);
    this.#position++;
    this.#advance();
    return expected ? "same" : "new";
  }

  /** Delivers a reply, now or when the run has caught up. */
  reply(json: string): void {
    this.#add("reply", json);
    this.#advance();
  }

  /** `chars` is their size as JSON. With `always`, they are kept even if the call can no longer be resumed. */
  read(readings: ClockReadings, chars: number, always: boolean): void {
    this.#chars += chars;
    if (always || this.isComplete) for (const reading of readings) this.clock.push(reading);
  }

  #add(kind: Repeated | "reply", json: string): void {
    this.#chars += json.length;
    this.#entries.push([kind, json]);
  }

  #advance(): void {
    for (let next = this.#entries[this.#position]; next?.[0] === "reply"; next = this.#entries[++this.#position]) {
      this.#deliver(next[1]);
    }
    if (this.isComplete || this.isBehind) return;
    this.#entries = [];
    this.#position = 0;
  }
}
