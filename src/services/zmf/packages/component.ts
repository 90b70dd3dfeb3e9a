import type { Row, Values } from "../tables/service.ts";
import { codes, date, flag, group, integer, text, time } from "../tables/tags.ts";
import { componentUserTags } from "../tables/user-fields.ts";

/** The published code of each status of a component. */
export const componentStatus = {
  active: "0",
  approved: "1",
  checkout: "2",
  demoted: "3",
  frozen: "4",
  inactive: "5",
  incomplete: "6",
  promoted: "7",
  refrozen: "8",
  rejected: "9",
  remotePromoted: "A",
  submitted: "B",
  unfrozen: "C",
} as const;

/**
 * All that is kept of a component, apart from its content, which is in a staging library. The site file's components
 * are read by the same tags. A component is stored as JSON, so a new optional tag needs no migration.
 */
export const componentTags = {
  componentName: text(256, { required: true }),
  componentType: text(3, { required: true }),
  /** Absent means active; read it with `statusOf`. */
  componentStatus: codes(Object.values(componentStatus)),
  /** Any text that tells one version from another, such as a hash token. The release test compares it. */
  version: text(32),
  /** Who changed it last. */
  userid: text(8),
  dateLastModified: date(),
  timeLastModified: time(6),
  changeDesc: text(35),
  lockComponent: flag(),
  hashToken: text(16),

  /** The baseline member's hash token at checkout. */
  checkedOutHashToken: text(16),
  chkOutLevel: integer(3),
  sourceLib: text(255),
  personalLibrary: text(255),

  language: text(8),
  buildProc: text(8),
  compileOptions: text(34),
  linkOptions: text(34),
  useDb2PreCompileOption: flag(),
  targetLoadLibType: text(3),
  setssi: text(8),
  recordType: text(1),
  /** For a load module, the component that it was built from. */
  sourceComponentName: text(256),
  sourceComponentType: text(3),

  /** A request to scratch (S) the baseline member at install, or to rename (R) it to `newComponent`. */
  utilType: codes("SR"),
  newComponent: text(256),

  /** The promotion libraries that hold this package's copy. */
  promotedTo: group({ promotionSiteName: text(8, { required: true }), promotionLevel: integer(2, { required: true }) }),
  ...componentUserTags,
};

/** What functions record, and a site file cannot state. */
interface Records {
  /** What the last build used. */
  build?: Row;
  /** What the install did to each baseline member, so that a backout can undo it. An absent token means no member. */
  installed?: { member: string; tokenBefore?: string; tokenAfter?: string }[];
}

export type Component = Values<typeof componentTags> & Records;

/** What tells a component from the others of its package. */
export type ComponentKey = Pick<Component, "componentName" | "componentType">;

/** A component, with the name of the package that holds it. */
export type HeldComponent = Component & { package: string };

export function componentKey({ componentType, componentName }: ComponentKey): string {
  return `${componentName}.${componentType}`;
}

/** A component's name and type, under the tags that exits and replies use. */
export function componentNames({ componentName, componentType }: ComponentKey): {
  component: string;
  componentType: string;
} {
  return { component: componentName, componentType };
}

export function statusOf(component: Component): string {
  return component.componentStatus ?? componentStatus.active;
}

const unfinishedStates: Readonly<Record<string, string>> = {
  [componentStatus.checkout]: "checked out",
  [componentStatus.inactive]: "inactive",
  [componentStatus.incomplete]: "incomplete",
};

/** The state of a component that still needs a check-in or a build, in words. Undefined for any other. */
export function unfinishedState(component: Component): string | undefined {
  return unfinishedStates[statusOf(component)];
}
