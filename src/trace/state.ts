import { transaction } from "../common/database.ts";
import { openStateDatabase } from "./database.ts";

/** What HLXTRACE,ON asked for. Masks are in upper case; `*` matches all. */
export interface TraceSetting {
  readonly exitMask: string;
  readonly userMask: string;
}

/** A user's stream, as the last call left it. */
export interface Stream {
  readonly number: number;
  readonly calls: number;
  readonly bytes: number;
  readonly recordBytes: number;
  /** The ids of the layouts that its record holds, each followed by a blank. */
  readonly layouts: string;
}

/** The trace's tables in state.db. */
export interface TraceState {
  setting(): TraceSetting | undefined;
  /** A setting also ends every user's stream. */
  set(setting: TraceSetting | undefined, sharedId?: string): void;
  /** What `set` was last given: the id of a setting that came from the shared database, or "". */
  sharedId(): string;
  /** Replaces a user's stream with what `advance` gives. It runs in a transaction, so other processes wait. */
  advanceStream(userid: string, advance: (stream: Stream | undefined) => Stream): Stream;
  /** Takes a stream number that is above `floor` and above all that were taken before. */
  takeNumber(floor: number): number;
  /** Adds to the total size of all streams, and returns the new total. */
  addToTotal(bytes: number): number;
  setTotal(bytes: number): void;
  close(): void;
}

export function openTraceState(stateDir: string): TraceState {
  const database = openStateDatabase(stateDir);
  try {
    const selectSetting = database.prepare("SELECT exit_mask AS exitMask, user_mask AS userMask FROM trace_setting");
    const selectStream = database.prepare(
      "SELECT number, calls, bytes, record_bytes AS recordBytes, layouts FROM trace_streams WHERE userid = ?",
    );
    const saveStream = database.prepare("REPLACE INTO trace_streams VALUES (?, ?, ?, ?, ?, ?)");
    const count = database.prepare("UPDATE trace_counter SET last_number = max(last_number, ?) + 1 RETURNING *");
    const addToTotal = database.prepare("UPDATE trace_counter SET total_bytes = total_bytes + ? RETURNING total_bytes");
    const setTotal = database.prepare("UPDATE trace_counter SET total_bytes = ?");
    // A traced call does not wait for the disk. If a power cut loses its row, the stream's size reveals that.
    database.exec("PRAGMA synchronous = NORMAL");

    return {
      setting: () => selectSetting.get() as TraceSetting | undefined,
      sharedId: () => String(database.prepare("SELECT shared_id FROM trace_counter").get()?.shared_id),
      set(setting, sharedId = "") {
        transaction(database, () => {
          database.prepare("UPDATE trace_counter SET shared_id = ?").run(sharedId);
          database.exec("DELETE FROM trace_setting");
          if (!setting) return;
          database.prepare("INSERT INTO trace_setting VALUES (1, ?, ?)").run(setting.exitMask, setting.userMask);
          database.exec("DELETE FROM trace_streams");
        });
      },
      advanceStream: (userid, advance) =>
        transaction(database, () => {
          const stream = advance(selectStream.get(userid) as Stream | undefined);
          saveStream.run(userid, stream.number, stream.calls, stream.bytes, stream.recordBytes, stream.layouts);
          return stream;
        }),
      takeNumber: (floor) => Number(count.get(floor)?.last_number),
      addToTotal: (bytes) => Number(addToTotal.get(bytes)?.total_bytes),
      setTotal: (bytes) => void setTotal.run(bytes),
      close: () => database.close(),
    };
  } catch (error) {
    database.close();
    throw error;
  }
}
