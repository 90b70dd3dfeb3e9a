// COBOL copybooks: reading a site's, writing ours, and finding a layout's fields in either.
import type { CodePage } from "../../common/code-pages.ts";
import { readText } from "../../common/decode.ts";
import { copybookLimits } from "./limits.ts";

export type { Usage } from "./elementary.ts";
export { copybookOf } from "./generate.ts";
export { copybookLimits } from "./limits.ts";
export { cobolName, cobolNamesOf, headerFields, memberOf, prefixOf, type HeaderName } from "./names.ts";
export { parseCopybook, type CopybookOptions, type Item } from "./parse.ts";
export { storageOf, type ChainStorage, type RecordStorage, type Storage } from "./storage.ts";

/** A copybook's text, from a text file or from a binary transfer of its 80-byte records. */
export function readCopybook(path: string, options: { codePage?: CodePage; label?: string } = {}): string {
  return readText(path, { ...options, maxBytes: copybookLimits.fileBytes, recordLength: 80 });
}
