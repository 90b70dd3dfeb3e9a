import { expect, test } from "vitest";
import { openHost } from "../../src/host/host.ts";
import { allServices } from "../../src/languages/index.ts";
import { folder } from "../support/project.ts";

test("each service names exactly the operations that it opens", async () => {
  const host = await openHost({ dir: folder({ "hllx.yaml": "" }) });
  await host.close();
  const named = allServices.flatMap(({ name, operationNames }) => operationNames.map((each) => `${name}.${each}`));
  expect(Object.keys(host.operations).sort()).toEqual(named.sort());
});
