import { expect, onTestFinished, test } from "vitest";
import { shareLookups } from "../../src/server/authenticate.ts";
import { openUsers } from "../../src/server/users/index.ts";
import { newPlace, stores } from "../support/stores.ts";

test.each(stores)("in %s, a request never shares a lookup that began before it arrived", async (kind) => {
  const users = openUsers(await newPlace(kind));
  onTestFinished(() => users.close());
  await users.add("WSER58", "first");
  const [read, release] = [Promise.withResolvers<undefined>(), Promise.withResolvers<undefined>()];
  const lookups = shareLookups({
    async find(userid) {
      const user = await users.find(userid);
      read.resolve(undefined);
      await release.promise;
      return user;
    },
  });

  const early = lookups.find("WSER58");
  expect(lookups.find("WSER58")).toBe(early);
  await read.promise;
  await users.revoke("WSER58");
  const late = lookups.find("WSER58");
  release.resolve(undefined);
  expect([(await early)?.hash, await late]).toEqual(["first", undefined]);
});
