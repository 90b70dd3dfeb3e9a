// What package create and package update both pass. The fields are named as the XML tags are.
import { applName, packageTitle, release, siteName } from "./shared.ts";

export const packageFields = {
  packageTitle,
  createMethod: { length: 1, about: "Short or long method" },
  packageLevel: { length: 1, about: "1 simple, 2 complex, 3 super, 4 participating" },
  packageType: {
    length: 1,
    about: "1 planned permanent, 2 planned temporary, 3 unplanned permanent, 4 unplanned temporary",
  },
  reasonCode: { length: 3, about: "Reason for an unplanned package" },
  tempChangeDuration: { length: 3, about: "Days that a temporary change stays in place", format: "number" },
  requestorName: { length: 25, about: "Who asked for the change" },
  requestorPhone: { length: 15, about: "The requestor's phone number" },
  requestorDept: { length: 4, about: "The requestor's department" },
  workChangeRequest: { length: 12, about: "Work request" },
  notifyUser: { length: 8, about: "User to notify" },
  release,
  releaseArea: { length: 8, about: "The release's starting area" },
  complexSuperPackage: { length: 10, about: "Complex or super package that this one takes part in" },
  schedulerType: { length: 1, about: "Scheduler that starts the installation" },
  problemActionCode: { length: 1, about: "What to do if the installation fails" },
} as const;

export const packageChains = {
  packageDesc: { about: "Description", fields: { text: { length: 72, about: "One line" } } },
  packageImplInst: { about: "Installation instructions", fields: { text: { length: 72, about: "One line" } } },
  schedulingInfo: {
    about: "Scheduling dependencies",
    fields: {
      predecessorJob: { length: 8, about: "Job that runs before the installation" },
      successorJob: { length: 8, about: "Job that runs after it" },
    },
  },
  affectedAppls: { about: "Other applications that the change affects", fields: { applName } },
  siteInfo: {
    about: "Where and when the package is installed",
    fields: {
      siteName,
      installDate: { length: 8, about: "Installation day, yyyymmdd", format: "date" },
      fromInstallTime: { length: 6, about: "Earliest time, hhmmss", format: "time" },
      toInstallTime: { length: 6, about: "Latest time, hhmmss", format: "time" },
      contactName: { length: 25, about: "Who to call" },
      contactPhone: { length: 15, about: "Their phone number" },
      alternateContactName: { length: 25, about: "Who else to call" },
      alternateContactPhone: { length: 15, about: "Their phone number" },
    },
  },
} as const;
