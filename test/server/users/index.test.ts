import { expect, onTestFinished, test } from "vitest";
import { openUsers } from "../../../src/server/users/index.ts";
import { newPlace, stores } from "../../support/stores.ts";

test.each(stores)("in %s, what one host adds, replaces or revokes, another sees at once", async (kind) => {
  const place = await newPlace(kind);
  const [one, other] = [openUsers(place), openUsers(place)];
  onTestFinished(async () => void (await Promise.all([one.close(), other.close()])));
  expect(await other.find("WSER58")).toBeUndefined();
  expect([await one.add("WSER58", "first"), await one.add("O'X", "x")]).toEqual(Array(2).fill({ replaced: false }));
  expect(await other.add("WSER58", "second")).toEqual({ replaced: true });
  const addedAt = expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
  expect(await one.find("WSER58")).toEqual({ userid: "WSER58", hash: "second", addedAt });
  expect(await one.find("WSER58\0")).toBeUndefined();
  expect((await other.list()).map(({ userid }) => userid)).toEqual(["O'X", "WSER58"]);
  expect([await one.revoke("WSER58"), await other.revoke("WSER58")]).toEqual([true, false]);
  expect(await other.find("WSER58")).toBeUndefined();
});
