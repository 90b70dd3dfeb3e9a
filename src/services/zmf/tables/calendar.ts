import { service } from "./service.ts";
import { date, group, integer, text } from "./tags.ts";

export const installCalendar = service("CALENDAR SERVICE LIST", {
  changes: false,
  request: {
    siteName: text(8, { wildcards: true }),
  },
  result: {
    calendarEntry: group({
      calendarDate: date({ required: true }),
      numberOfDays: integer(4, { required: true }),
      scheduledInstallCount: integer(3, { required: true }),
      maximumInstallCount: text(3, { required: true }),
    }),
  },
});
