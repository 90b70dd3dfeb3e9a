// The test kit, "hllx/testing". Importing it adds the matchers to vitest's `expect`.
import { requireSupportedNode } from "../common/node-version.ts";
import "./matchers.ts";
import type { TestHost, TestHostOptions } from "./types.ts";

export type { CommandAnswer } from "../languages/rexx/exit/requests.ts";
export type {
  FunctionName,
  FunctionRequest,
  FunctionResult,
  Life,
  LifeResult,
  ServiceRequest,
} from "./function-types.ts";
export type { ExitMatchers, ExpectedResult } from "./matchers.ts";
export type { HttpAnswer, OperationName, ServiceName, Stub, StubFunction } from "./stub-types.ts";
export type { SiteData, TestCallOptions, TestResult, TestRunOptions, Time } from "./types.ts";
export type { TestHost, TestHostOptions };

// Check first: on an old Node, the imports below fail with a confusing error about node:sqlite.
requireSupportedNode();
// The address space of the default time zone starts while the rest loads.
(await import("./address-spaces.ts")).supervisorFor("UTC");
const { openTestHost } = await import("./test-host.ts");

/**
 * Makes a host for one test. It runs the project's exits in the real sandbox, but has a pool, data sets and ZMF data of
 * its own, in memory. It need not be closed.
 *
 * @example
 * const result = await testHost().call("PCRE0101", { workChangeRequest: "" });
 * expect(result).toRefuse({ cursorField: "workChangeRequest" });
 */
export function testHost(options: TestHostOptions = {}): TestHost {
  return openTestHost(options);
}
