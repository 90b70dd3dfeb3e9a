// The data area on its way to the process, and the checks on what comes back. area.c is the other end.
import type { ChainStorage, HeaderName, Storage } from "../../../areas/copybook/index.ts";
import type { AreaData, BlockData, Layout } from "../../../areas/layout.ts";
import { callLimits } from "../../../areas/limits.ts";
import { userFieldsOf } from "../../../areas/user-fields.ts";
import { excerpt, grouped } from "../../../common/text.ts";
import type { Ending } from "../../../exit/runtime/wire.ts";
import { quoteMessage, verdictIn } from "../../verdict-fields.ts";
import type { Alphabet } from "../storage-items.ts";
import {
  bytesOf,
  contentOf,
  readBlock,
  readField,
  readItem,
  unmatchedItems,
  valuesOf,
  writeRecord,
} from "../storage.ts";
import { CallFailure, damaged, type Part, type Parts } from "./messages.ts";

export interface PassedArea {
  layout: Layout;
  storage: Storage;
  alphabet: Alphabet;
  data: AreaData;
  record: string;
  chains: { name: string; chain: ChainStorage; blocks: string[] }[];
}

export interface Reporter {
  warn(message: string): void;
  /** Takes a file and a line from a message, and gives them as a stack. */
  takePlace(parts: Parts): string;
}

const blocksOf = (data: AreaData, name: string): BlockData[] => (data[name] as BlockData[] | undefined) ?? [];

export function passArea(
  { layout, storage }: Pick<PassedArea, "layout" | "storage">,
  header: Partial<Record<HeaderName, string>>,
  data: AreaData,
  alphabet: Alphabet,
): PassedArea {
  const headerValues = Object.entries(header).map(([name, value]) => {
    const item = storage.header[name as HeaderName];
    // A site's flag may have one character, for Y or N.
    return [item, value.slice(0, item?.size)] as const;
  });
  const record = writeRecord(storage.record, [...headerValues, ...valuesOf(storage, data)], alphabet);
  const chains = Object.entries(storage.chains).map(([name, chain]) => {
    const blocks = blocksOf(data, name).map((block) => writeRecord(chain.record, valuesOf(chain, block), alphabet));
    return { name, chain, blocks };
  });
  return { layout, storage, alphabet, data, record, chains };
}

export function partsOf({ record, chains }: PassedArea): Part[] {
  const chainParts = chains.flatMap(({ chain: { head, next, record }, blocks }) => [
    ...[head.offset, next.offset, record.size, blocks.length],
    ...blocks,
  ]);
  return [callLimits.chainBlocks, record, chains.length, ...chainParts];
}

function takeBlocks(parts: Parts, { head, next, record }: ChainStorage, reporter: Reporter): string[] {
  const blocks: string[] = [];
  for (let block = parts.text(); block !== ""; block = parts.text()) {
    if (block.length !== record.size || blocks.push(block) > callLimits.chainBlocks) throw damaged();
  }
  const ending = parts.text();
  const stack = reporter.takePlace(parts);
  const pointer = blocks.length === 0 ? head.name : `${next.name} of block ${grouped(blocks.length)}`;
  const failure = (message: string): CallFailure => new CallFailure("BAD_DATA", message, stack);
  switch (ending) {
    case "null":
      return blocks;
    case "wild":
      throw failure(`when the exit ended, ${pointer} was not NULL, a block that was passed, or storage from CEEGTST.`);
    case "short":
      throw failure(
        `${pointer} leads to storage that is too small for ${record.name}, which has ${grouped(record.size)} bytes. ${useLength}`,
      );
    case "circle":
      throw failure(`the chain at ${head.name} runs in a circle. Set ${next.name} of its last block to NULL.`);
    case "long":
      throw failure(
        `the chain at ${head.name} has more than ${grouped(callLimits.chainBlocks)} blocks, which is the limit.`,
      );
    default:
      throw damaged();
  }
}

const useLength = "A pointer has 8 bytes here, so take the size from LENGTH OF.";

/** Turns the area that the exit has left into a verdict, by the same rules as for REXX. */
export function endingOf(parts: Parts, passed: PassedArea, reporter: Reporter): Ending {
  const { storage, alphabet } = passed;
  const returnCode = parts.number();
  const [overrunSize, overrunPlace] = [parts.number(), reporter.takePlace(parts)];
  if (overrunSize > 0) {
    const which = overrunPlace ? `that it got here. ${useLength}` : "that it was passed. Check its copybook.";
    throw new CallFailure(
      "COBOL_ERROR",
      `the exit wrote past the end of the ${grouped(overrunSize)} bytes ${which}`,
      overrunPlace,
    );
  }
  const record = parts.text();
  if (record.length !== storage.record.size) throw damaged();
  const chains = passed.chains.map(({ chain }) => takeBlocks(parts, chain, reporter));

  function textOf(name: HeaderName): string {
    const item = storage.header[name];
    return item ? readItem(item, record, alphabet) : "";
  }
  function flag(name: HeaderName, byDefault: boolean): boolean {
    const word = textOf(name).trim().toUpperCase();
    if (/^(?:YES|NO|Y|N)$/.test(word)) return word.startsWith("Y");
    const problem = `${storage.header[name]?.name} should be YES or NO, not "${excerpt(word)}".`;
    if (word !== "") reporter.warn(`${problem} It is taken as ${byDefault ? "YES" : "NO"}.`);
    return byDefault;
  }

  if (returnCode !== 0) {
    const advice = `A CALL sets it too. To refuse, move NO to ${storage.header.proceed?.name ?? "the proceed flag"} and 0 to RETURN-CODE.`;
    throw new CallFailure(
      "NONZERO_EXIT",
      `the exit ended with RETURN-CODE ${returnCode}.${quoteMessage(textOf)} ${advice}`,
    );
  }
  const verdict = verdictIn(textOf, flag);

  const lost = unmatchedItems(storage).filter((item) => bytesOf(item, record) !== bytesOf(item, passed.record));
  if (lost.length > 0) {
    const names = excerpt(lost.map(({ name }) => name).join(", "), 200);
    reporter.warn(
      `The change to ${names} is ignored, because the layout has no such field. Run \`hllx layout import\`.`,
    );
  }

  const changes = changesIn(record, chains, passed, reporter);
  const applies = changes.length > 0 && flag("dataChanged", false);
  const changed: AreaData = {};
  for (const { name, label, readOnly, read } of changes) {
    const flagName = storage.header.dataChanged?.name ?? "dataChanged";
    if (readOnly) reporter.warn(`${name} is read-only, so the change to ${label} is ignored.`);
    else if (!applies) reporter.warn(`${label} was changed, but ${flagName} is not YES, so the change is ignored.`);
    else changed[name] = read();
  }
  return Object.keys(changed).length > 0 ? { verdict, data: { ...passed.data, ...changed } } : { verdict };
}

interface Change {
  name: string;
  /** Its name in COBOL. */
  label: string;
  readOnly: boolean | undefined;
  read: () => AreaData[string];
}

function changesIn(record: string, chains: string[][], passed: PassedArea, reporter: Reporter): Change[] {
  const { layout, storage, alphabet, data } = passed;
  const changes: Change[] = [];
  for (const [name, item] of Object.entries(storage.fields)) {
    if (bytesOf(item, record) === bytesOf(item, passed.record)) continue;
    const field = layout.fields[name] ?? userFieldsOf(layout)[name];
    const read = (): string => readField(item, record, alphabet, field);
    changes.push({ name, label: item.name, readOnly: field?.readOnly, read });
  }
  passed.chains.forEach(({ name, chain, blocks }, index) => {
    const { fields = {}, readOnly } = layout.chains[name] ?? {};
    const now = chains[index] ?? [];
    const [before, after] = [blocks.map((each) => contentOf(chain, each)), now.map((each) => contentOf(chain, each))];
    if (before.length === after.length && before.every((content, at) => content === after[at])) return;
    function read(): BlockData[] {
      const given = blocksOf(data, name);
      const originals = Map.groupBy(given, (_, at) => before[at]);
      for (const same of originals.values()) same.reverse();
      const result = now.map(
        (block, at) => originals.get(after[at])?.pop() ?? readBlock(chain, block, alphabet, fields),
      );
      const replaced = [...originals.values()].flat();
      for (const field of Object.keys(fields)) {
        if (field in chain.fields || !replaced.some((block) => block[field])) continue;
        reporter.warn(
          `${chain.record.name} has no item for ${field}, so that is empty in each block that was changed.`,
        );
      }
      return result;
    }
    changes.push({ name, label: chain.record.name, readOnly, read });
  });
  return changes;
}
