import type { z } from "zod";
import { mapping, text, wholeNumber } from "../../common/schema.ts";
import { dataSetsSection, type TagSchema } from "../datasets/catalog/section.ts";
import { zmfForm } from "./lenient.ts";
import { calendarSection } from "./packages/calendar-section.ts";
import { approversSection, packagesSection, promotionLevelsSection, releasesSection } from "./packages/sections.ts";
import { memberDirectory } from "./tables/dss.ts";
import { readTags } from "./values.ts";

const directoryTagSchema: TagSchema = (name) => {
  const tag = memberDirectory.result[name];
  return text()
    .overwrite((value) => zmfForm(tag, value))
    .superRefine((value, context) => {
      const problem = (_path: unknown, message: string): void => context.addIssue(message);
      readTags({ this: tag }, { this: value }, { problem, unknown: () => false });
    })
    .optional();
};

/** The newest version of the site file that this program reads. */
export const siteVersion = 1;

/** The parts of a site file that are not the rows of a list service. */
export const sections = {
  version: wholeNumber(1, siteVersion).default(siteVersion),
  approvers: approversSection,
  calendar: calendarSection,
  datasets: dataSetsSection(directoryTagSchema),
  packages: packagesSection,
  promotionLevels: promotionLevelsSection,
  releases: releasesSection,
};

export const sectionsSchema = mapping(sections);

export type Sections = z.output<typeof sectionsSchema>;
