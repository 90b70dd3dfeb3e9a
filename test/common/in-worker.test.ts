import { join } from "node:path";
import { expect, test } from "vitest";
import { inWorker } from "../../src/common/in-worker.ts";
import { buildRexx, bundleRexx, maxSmallChars } from "../../src/languages/rexx/host/bundle.ts";
import { folder } from "../support/project.ts";

test("a large REXX exit is compiled while the thread goes on, to the same bundle or the same error", async () => {
  const comment = `/* ${"-".repeat(maxSmallChars)} */\n`;
  const dir = folder({
    "good.rexx": "call long",
    "lib/long.rexx": `${comment}say 1`,
    "bad.rexx": `${comment}call damaged`,
    "lib/damaged.rexx": "say 1\n\0",
  });
  const options = { codePage: "1047", library: [join(dir, "lib")] };
  const building = buildRexx(dir, join(dir, "good.rexx"), options);
  expect(await Promise.race([building, new Promise((resolve) => setImmediate(resolve, "a turn"))])).toBe("a turn");
  expect(await building).toEqual(bundleRexx(dir, join(dir, "good.rexx"), options));
  await expect(buildRexx(dir, join(dir, "bad.rexx"), options)).rejects.toMatchObject({
    code: "BAD_EXIT",
    message: expect.stringMatching(/^lib\/damaged.rexx:2: .*NUL/),
  });
});

test("a bug in the worker rejects the call", async () => {
  await expect(inWorker("common/text", "missing")).rejects.toThrow("does not export missing");
});
