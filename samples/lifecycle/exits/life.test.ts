import { testHost } from "hllx/testing";
import { expect, test } from "vitest";

test("a package reaches the baseline, built with the site's options", async () => {
  const host = testHost();
  const life = await host.runLife({ component: { source: ["       STOP RUN."] } });
  expect(life).toComplete();
  expect(await host.datasets.read("ACTP.BASE.SRC(ACPSRC1A)")).toEqual(["       STOP RUN."]);
  const builds = await host.zmf.list("CMPONENT BUILDREC LIST", { package: life.package });
  expect(builds).toMatchObject([{ component: "ACPSRC1A", compileOptions: "SSRANGE" }]);
});

test("a package that was not audited is not frozen", async () => {
  expect(await testHost().runLife({ "package audit": false })).toRefuse({ shortMsg: "Clean audit needed" });
});

test("a Db2 program also needs the database administrators", async () => {
  const host = testHost();
  const life = await host.runLife({ "component build": { useDb2PreCompileOption: "Y" }, until: "package approve" });
  expect(life).toComplete();
  expect((await host.run("package approvers", { package: life.package })).results).toMatchObject([
    { approverEntity: "ACTPLEAD", approverAction: "A" },
    { approverEntity: "DBA", approverAction: "A" },
  ]);
});
