import { testHost } from "hllx/testing";
import { describe, expect, test } from "vitest";

// The same tests hold the COBOL exit and its TypeScript twin.
describe.each(["exits/CONTACT.cbl", "exits/contact.ts"])("%s", (module) => {
  test.each([[["Fix"]], [["Contact:"]], [[]]])("a new user's description %j is refused", async (packageDesc) => {
    const result = await testHost().call("PCRE00XM", { packageDesc }, { module });
    expect(result).toRefuse({ shortMsg: "Contact needed", warnings: [] });
  });

  test("the last contact is remembered for that user alone", async () => {
    const host = testHost({ userid: "WSER58" });
    const packageDesc = ["Contact: Day shift", "Contact: Night shift", "Fix"];
    expect(await host.call("PCRE00XM", { packageDesc }, { module })).toProceed({ dataChanged: false, warnings: [] });
    expect(await host.vpool.get("WSER58", "LastContact")).toBe("Night shift");
    expect(await host.call("PCRE00XM", { packageDesc: ["Fix"] }, { module, userid: "WSER59" })).toRefuse();
  });

  test.each([[["Fix", "rounding"]], [[]]])("it is added to the description %j, once", async (packageDesc) => {
    const host = testHost();
    await host.call("PCRE00XM", { packageDesc: ["Contact: Night shift"] }, { module });

    const result = await host.call("PCRE00XM", { packageDesc }, { module });
    expect(result).toProceed({ data: { packageDesc: [...packageDesc, "Contact: Night shift"] }, warnings: [] });
    expect(await host.call("PCRE00XM", result.data, { module })).toProceed({ dataChanged: false });
  });
});
