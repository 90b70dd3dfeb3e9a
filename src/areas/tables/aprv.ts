import type { AreaTable } from "../layout.ts";
import { packageKey, packageStatus, reasonLine } from "./shared.ts";

export const aprv = {
  area: "APRV",
  about: "Approve and reject",
  fields: {
    ...packageKey,
    packageStatus,
    creator: { length: 8, about: "User who created the package", readOnly: true },
    approverEntity: { length: 8, about: "Security entity that the user acts for" },
    approverAction: { length: 1, about: "A to approve, R to reject, V to review, C to check off" },
  },
  chains: {
    approvers: {
      about: "The package's approvers. An exit may add one, but not change or remove any",
      fields: {
        approverEntity: { length: 8, about: "Security entity" },
        approverDesc: { length: 44, about: "Description" },
        approvalOrder: { length: 2, about: "Place in the order of approval" },
        approverAction: { length: 1, about: "Action taken so far" },
        approver: { length: 8, about: "User who took it" },
      },
    },
    rejectReasons: { about: "Why the package is rejected", fields: { text: reasonLine } },
  },
  points: {
    "0101": { about: "After the package list", published: true },
    "0102": { about: "After the options panel", published: true },
    "0003": { about: "Before the approver list", published: true },
    "0103": { about: "After the approver list", published: true },
    "00XM": { about: "Before an approval or rejection", published: true },
    "01XM": { about: "After an approval or rejection", published: true },
  },
} as const satisfies AreaTable;
