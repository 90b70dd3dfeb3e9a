// A package's approver list: its application's approvers, then its own, each with the last action taken.
import { grouped } from "../../../common/text.ts";
import type { HandlerContext } from "../local/handler.ts";
import { refusal } from "../packages/messages.ts";
import type { Package } from "../packages/package.ts";
import { addApprover, listApprovers } from "../tables/lifecycle.ts";
import type { Values } from "../tables/service.ts";
import { defineFunction } from "./function.ts";

export type Approver = Omit<Values<typeof listApprovers.result>, "package" | "rejectReasons">;

const maxAddedApprovers = 100;

/** An approver that has no order is listed last. */
export function orderOf({ approvalOrder }: Approver): number {
  return Number(approvalOrder ?? 100);
}

/** In the order of approval. Entities are in capitals, as profiles are. */
export function approversOf({ site }: HandlerContext, item: Package): Approver[] {
  const listed = [...(site.sections.approvers.get(item.applName) ?? []), ...(item.addedApprovers ?? [])];
  const byEntity = new Map<string, Approver>();
  for (const { approverEntity: spelling, approverDesc, approvalOrder } of listed) {
    const approverEntity = spelling.toUpperCase();
    if (byEntity.has(approverEntity)) continue;
    const action = item.approvals?.find((approval) => approval.approverEntity?.toUpperCase() === approverEntity);
    byEntity.set(approverEntity, { ...action, approverEntity, approverDesc, approvalOrder });
  }
  return [...byEntity.values()].sort((a, b) => orderOf(a) - orderOf(b));
}

/** An entity that is on the list already stays as it is, so an exit may add its approver each time that it runs. */
export function withApprover(context: HandlerContext, item: Package, approver: Approver): Package {
  const { approverDesc, approvalOrder } = approver;
  const approverEntity = approver.approverEntity.toUpperCase();
  if (approversOf(context, item).some((listed) => listed.approverEntity === approverEntity)) return item;
  const { addedApprovers = [] } = item;
  if (addedApprovers.length >= maxAddedApprovers) {
    throw refusal("approver", `${item.package} has ${grouped(maxAddedApprovers)} added approvers, which is the limit.`);
  }
  return { ...item, addedApprovers: [...addedApprovers, { approverEntity, approverDesc, approvalOrder }] };
}

export const approverList = defineFunction({
  service: listApprovers,
  rest: ["GET", "package/approver"],
  command: ["package", "approvers"],
  about: "List a package's approvers",
  access: "READ",
  apply: ({ item, context }) => ({
    results: approversOf(context, item).map((approver) => ({
      package: item.package,
      ...approver,
      rejectReasons: approver.approverAction === "R" ? item.rejectReasons : undefined,
    })),
  }),
});

export const approverAdd = defineFunction({
  service: addApprover,
  rest: ["POST", "package/approver"],
  command: ["package", "add-approver"],
  about: "Add an approver to a package",
  access: "UPDATE",
  from: ["DEV", "FRZ"],
  apply({ request, item, context, store }) {
    store.save(withApprover(context, item, request));
    return { message: `HLX0282I - ${request.approverEntity.toUpperCase()} is an approver of ${item.package}.` };
  },
});
