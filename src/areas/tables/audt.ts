import type { AreaTable } from "../layout.ts";
import { applName, components, jobCards, packageKey } from "./shared.ts";

export const audt = {
  area: "AUDT",
  about: "Audit",
  fields: {
    ...packageKey,
    auditLevel: { length: 1, about: "The application's audit level", readOnly: true },
    autoResolve: { length: 1, about: "Y to rebuild what is out of step" },
    stagingOnly: { length: 1, about: "Y to audit only the staging libraries" },
    includeHistory: { length: 1, about: "Y to report history records" },
    auditReturnCode: { length: 2, about: "The audit's return code" },
    jobName: { length: 8, about: "Name of the audit job", readOnly: true },
  },
  chains: {
    scopeAppls: { about: "Other applications in the audit's scope", fields: { applName } },
    jobCards,
    findings: {
      about: "What the audit found, worst first; empty at AUDT00XM",
      readOnly: true,
      fields: {
        finding: { length: 16, about: "Its kind, such as NOT_ACTIVE" },
        returnCode: { length: 2, about: "The return code that it causes" },
        ...components.fields,
        text: { length: 255, about: "What is wrong" },
      },
    },
  },
  points: {
    "00XM": { about: "Before an audit is submitted", published: true },
    "00AR": { about: "Before an auto-resolve", published: true },
    "00RC": { about: "Before the return code is set", published: true },
    "01JB": { about: "After the audit job has ended", published: true },
  },
} as const satisfies AreaTable;
