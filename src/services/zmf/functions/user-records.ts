import { listUserRecords } from "../tables/search.ts";
import { packageUserTags, userValues } from "../tables/user-fields.ts";
import { defineFunction } from "./function.ts";

export const userRecords = defineFunction({
  service: listUserRecords,
  rest: ["GET", "package/userrecords"],
  command: ["package", "user-fields"],
  about: "List a package's user fields",
  access: "READ",
  apply({ item }) {
    const { package: name, applName, packageId } = item;
    return { results: [{ package: name, applName, packageId, ...userValues(packageUserTags, item) }] };
  },
});
