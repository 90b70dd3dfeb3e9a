// Approve, reject, review and check off: one service, whose exits may change the action.
import { localNow } from "../../../common/local-time.ts";
import { accessOf } from "../../../common/security.ts";
import { excerpt } from "../../../common/text.ts";
import { applicationClassOf, hasAccess, noAccessId, requireAccess } from "../local/access.ts";
import type { HandlerContext } from "../local/handler.ts";
import { refusal } from "../packages/messages.ts";
import { statusCodes, type Package } from "../packages/package.ts";
import { applicationNamed } from "../packages/rules.ts";
import { Refusal } from "../status.ts";
import { addApprover, approvePackage } from "../tables/lifecycle.ts";
import type { Row, Values } from "../tables/service.ts";
import { readTags } from "../values.ts";
import { approversOf, orderOf, withApprover, type Approver } from "./approvers.ts";
import { defineFunction, type FunctionFacts, type Input, type ZmfFunction } from "./function.ts";

type ApprovalInput = Input<Values<typeof approvePackage.request>, Package>;

const entitiesOf = (list: readonly Approver[]): string =>
  excerpt(list.map((row) => row.approverEntity).join(", "), 200);

const pendingOf = (list: readonly Approver[]): Approver[] => list.filter((row) => row.approverAction !== "A");

/** The profile of the entity's name decides. Without one, UPDATE access to the application does. */
function mayActFor(context: HandlerContext, { applName }: Package, resource: string): boolean {
  const { options, call, site } = context;
  const access = accessOf(options.security, { userid: call.userid, className: applicationClassOf(site), resource });
  return access === "NO_PROFILE" || access === "NO_SECURITY"
    ? hasAccess(context, applName, "UPDATE")
    : access === "UPDATE";
}

/** The first entity that has yet to approve, and that the user may act for. */
function defaultEntity(context: HandlerContext, item: Package): string | undefined {
  const pending = pendingOf(approversOf(context, item));
  return pending.find(({ approverEntity }) => mayActFor(context, item, approverEntity))?.approverEntity;
}

/** The row that the user acts for. It is undefined if nobody is left to approve, as when the list is empty. */
function actingApprover({ request, item, context }: ApprovalInput): Approver | undefined {
  const list = approversOf(context, item);
  const pending = pendingOf(list);
  const entity = request.approverEntity?.toUpperCase() ?? defaultEntity(context, item);
  if (entity === undefined && pending.length === 0) {
    requireAccess(context, item.applName, "UPDATE");
    return undefined;
  }
  const acting = list.find(({ approverEntity }) => approverEntity === entity);
  if (entity !== undefined && !acting) {
    const hint = list.length > 0 ? `Choose from ${entitiesOf(list)}.` : "It has none, so leave approverEntity out.";
    throw refusal("approver", `${excerpt(entity)} is not an approver of ${item.package}. ${hint}`);
  }
  if (!acting || !mayActFor(context, item, acting.approverEntity)) {
    const cause = `${context.call.userid} has no UPDATE access to approver ${entity ?? entitiesOf(pending)}`;
    throw new Refusal(noAccessId, `${cause} in class ${applicationClassOf(context.site)}.`);
  }
  if (acting.approverAction !== "A") return acting;
  throw refusal("approver", `${acting.approverEntity} has already approved ${item.package}.`);
}

function checkApproval({ item, context, store }: ApprovalInput, acting: Approver | undefined): void {
  const { package: name, applName, unfrozenParts } = item;
  const { userid } = context.call;
  const application = applicationNamed(context.site, applName);
  const list = approversOf(context, item);
  if (unfrozenParts?.length) {
    throw refusal("unfrozen", `Refreeze these parts of ${name} first: ${excerpt(unfrozenParts.join(", "), 200)}.`);
  }
  const earlier = acting?.approvalOrder ? pendingOf(list).filter((row) => orderOf(row) < orderOf(acting)) : [];
  if (earlier.length > 0 && application.enableApprovalOrderProcess !== "N") {
    throw refusal("approvalOrder", `${entitiesOf(earlier)} must approve ${name} before ${acting?.approverEntity}.`);
  }
  const isUser = (other: string | undefined): boolean => other?.toUpperCase() === userid.toUpperCase();
  const forbid = (rule: keyof typeof application, fact: string, applies: () => boolean): void => {
    if (application[rule] !== "Y" || !applies()) return;
    throw refusal("approvalRule", `${userid} ${fact} ${name}, and application ${applName} has ${rule}.`);
  };
  forbid("prohibitApprovalByCreator", "created", () => isUser(item.creator));
  forbid("prohibitApprovalByWorker", "worked on", () => store.components(name).some((part) => isUser(part.userid)));
  forbid("allowOnlyOneApproval", "has already approved", () =>
    list.some(({ approverAction, approver }) => approverAction === "A" && isUser(approver)),
  );
}

/** The blocks that the exits added to the chain. They cannot remove an approver, or act for one. */
function addedByExits({ item, context }: ApprovalInput, data: Row): Approver[] {
  const blocks = data.approvers as Row[];
  const fields = ["approverEntity", "approverDesc", "approvalOrder", "approverAction", "approver"] as const;
  const fail = (cause: string): never => {
    throw refusal("exitData", `An APRV exit left approvers that cannot be stored: ${cause}`);
  };
  for (const row of approversOf(context, item)) {
    if (blocks.some((block) => fields.every((field) => (block[field] ?? "") === (row[field] ?? "")))) continue;
    fail(`${row.approverEntity} was changed or removed. An exit can only add approvers.`);
  }
  const findings = { problem: (_path: unknown, message: string) => fail(message), unknown: () => false };
  return blocks.map(
    (block) => readTags(addApprover.request, { ...block, package: item.package }, findings) as Approver,
  );
}

/** The package after the action, and the message that says so. */
function act(input: ApprovalInput): { acted: Package; message: string } {
  const { request, item, context } = input;
  const { approverAction, rejectReasons } = request;
  if (!approverAction) throw refusal("required", "approverAction is required.");
  const acting = actingApprover(input);
  const { date, time } = localNow(context.options);
  const approverEntity = acting?.approverEntity;
  const others = item.approvals?.filter((approval) => approval.approverEntity !== approverEntity) ?? [];
  const own = { approverEntity, approverAction, approver: context.call.userid, dateActioned: date, timeActioned: time };
  const acted = { ...item, approvals: [...others, own] };
  const subject = `${item.package} change package`;
  const by = `by ${approverEntity ?? context.call.userid}`;
  if (approverAction === "R") {
    if (!rejectReasons) throw refusal("required", "rejectReasons is required to reject a package.");
    const rejected = { ...acted, packageStatus: statusCodes.rejected, rejectReasons };
    return { acted: rejected, message: `HLX0280I - ${subject} has been rejected ${by}.` };
  }
  if (approverAction !== "A") {
    const done = approverAction === "V" ? "is under review" : "has been checked off";
    return { acted, message: `HLX0281I - ${subject} ${done} ${by}.` };
  }
  checkApproval(input, acting);
  const pending = pendingOf(approversOf(context, acted));
  if (pending.length > 0) {
    return { acted, message: `HLX0279I - ${subject} has been approved ${by}, and waits for ${entitiesOf(pending)}.` };
  }
  const approved = { ...acted, packageStatus: statusCodes.approved, dateApproved: date };
  return { acted: approved, message: `HLX0278I - ${subject} has been approved.` };
}

function approversData(context: HandlerContext, item: Package): Row {
  return { approvers: approversOf(context, item).map(({ dateActioned, timeActioned, ...block }) => block) };
}

function approval<const Verb extends string>(
  approverAction: string,
  verb: Verb,
  facts: Pick<FunctionFacts, "about" | "to" | "participle">,
): ZmfFunction<typeof approvePackage> & { readonly command: readonly ["package", Verb] } {
  return defineFunction({
    service: approvePackage,
    rest: ["PUT", "package/approve"],
    command: ["package", verb],
    when: { approverAction },
    access: "READ",
    from: ["FRZ"],
    ...facts,
    panels: ["APRV0101", "APRV0102", "APRV0003", "APRV0103"],
    before: "APRV00XM",
    after: "APRV01XM",
    writable: ["approverEntity", "approverAction", "approvers", "rejectReasons"],
    split({ request, item, context }) {
      return [{ ...request, approverEntity: request.approverEntity?.toUpperCase() ?? defaultEntity(context, item) }];
    },
    // The request's reasons only: those of the stored package belong to an earlier rejection.
    toData: ({ request, item, context }) => ({ ...approversData(context, item), rejectReasons: request.rejectReasons }),
    prepare: (input) => addedByExits(input, input.data),
    apply(input) {
      const { context, prepared, store } = input;
      const item = prepared.reduce((sum, approver) => withApprover(context, sum, approver), input.item);
      const { acted, message } = act({ ...input, item });
      store.save(acted);
      return { message, data: approversData(context, acted) };
    },
  });
}

export const approve = approval("A", "approve", {
  about: "Approve a package for one approver",
  to: ["FRZ", "APR"],
  participle: "approved",
});
export const reject = approval("R", "reject", { about: "Reject a package", to: ["REJ"], participle: "rejected" });
export const review = approval("V", "review", { about: "Note that an approver is reviewing a package" });
export const checkOff = approval("C", "checkoff", { about: "Note that an approver has checked a package off" });
