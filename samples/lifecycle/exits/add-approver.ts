// APRV00XM: the database administrators also approve a package that has a Db2 program.
import { defineExit } from "hllx/exit";

export default defineExit("APRV", async ({ data, zmf }) => {
  if ([...data.approvers].some((approver) => approver.approverEntity === "DBA")) return;
  const components = await zmf.list("CMPONENT PKG_COMP LIST", { package: data.packageId });
  if (components.some((component) => component.useDb2PreCompileOption === "Y")) {
    data.approvers.append({ approverEntity: "DBA", approverDesc: "Database administrators", approvalOrder: "20" });
  }
});
