import type { AreaTable } from "../layout.ts";
import { componentKey, components, dataSetName, jobCards, packageKey } from "./shared.ts";

export const ckot = {
  area: "CKOT",
  about: "Checkout",
  fields: {
    ...packageKey,
    ...componentKey,
    checkoutFrom: { length: 1, about: "B for baseline, P for promotion" },
    sourceLevel: { length: 3, about: "Baseline or promotion level" },
    personalLibrary: { ...dataSetName, about: "Data set to check out to; empty for the staging library" },
    lockComponent: { length: 1, about: "Y to lock the component" },
    batchMode: { length: 1, about: "Y to check out in a batch job" },
    promotionSiteName: { length: 8, about: "Site of the promotion level" },
  },
  chains: {
    components,
    jobCards,
  },
  points: {
    "01CK": { about: "After the entry panel", published: true },
    "01CL": { about: "After the component list", published: true },
    "01DL": { about: "After a delete is asked for", published: true },
    "00XM": { about: "Before a checkout" },
    "01XM": { about: "After a checkout", published: true },
  },
} as const satisfies AreaTable;
