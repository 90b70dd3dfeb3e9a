import type { z } from "zod";
import { mapping, wholeNumber } from "../../common/schema.ts";
import { dataSetsSection } from "../datasets/catalog/section.ts";
import { calendarSection } from "./packages/calendar-section.ts";
import { packagesSection, releasesSection } from "./packages/sections.ts";

/** The newest form of the site file that this program reads. */
export const siteVersion = 1;

/** The parts of a site file that are not the rows of a list service. */
export const sections = {
  version: wholeNumber(1, siteVersion).default(siteVersion),
  calendar: calendarSection,
  datasets: dataSetsSection,
  packages: packagesSection,
  releases: releasesSection,
};

export const sectionsSchema = mapping(sections);

export type Sections = z.output<typeof sectionsSchema>;
