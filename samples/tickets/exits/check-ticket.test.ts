import { testHost } from "hllx/testing";
import { expect, test } from "vitest";

const open = { json: { status: "Open", summary: "Round the totals" } };
const busy = { status: 429, headers: { "retry-after": "2" } };

/** Calls the exit for PAY-7. The ticket system gives these replies in turn, and then repeats the last. */
function check(replies: [object, ...object[]], environment = "test") {
  const host = testHost({ environment });
  host.stub("http.request", "GET", /\/api\/tickets\/PAY-7$/).returns(...replies);
  return host.call("PCRE0101", { workChangeRequest: "pay-7", packageTitle: "" });
}

test("an open ticket passes in test, and gives the package its title", async () => {
  expect(await check([open])).toProceed({ data: { workChangeRequest: "PAY-7", packageTitle: "Round the totals" } });
});

test("production needs an approved one", async () => {
  expect(await check([open], "prod")).toRefuse({ longMsg: "PAY-7 is Open. It must be Approved." });
});

test("text that is no ticket is refused without a request", async () => {
  const result = await testHost().call("PCRE0101", { workChangeRequest: "../admin" });
  expect(result).toRefuse({ shortMsg: "Ticket needed", cursorField: "workChangeRequest" });
  expect(result).not.toHaveRequested("http");
});

test("an unknown ticket is refused", async () => {
  expect(await check([{ status: 404 }])).toRefuse({ shortMsg: "No such ticket" });
});

test("a busy server is asked three times", async () => {
  expect(await check([busy, busy, open])).toProceed();
  expect(await check([busy, busy, busy, open])).toRefuse({ shortMsg: "Try again later" });
});

test("the user does not wait for a long Retry-After", async () => {
  expect(await check([{ status: 429, headers: { "retry-after": "60" } }, open])).toRefuse({
    shortMsg: "Try again later",
  });
});

test("an error or a malformed reply fails the call", async () => {
  expect(await check([{ status: 500 }])).toFail("EXIT_THREW", "status 500");
  expect(await check([{ json: { status: "Open" } }])).toFail("EXIT_THREW", "summary");
});
