// CONTACT.cbl, ported to TypeScript.
import { defineExit } from "hllx/exit";

const label = "Contact: ";

export default defineExit("PCRE", async ({ data, userid, vpool }) => {
  // A field has no padding here, so a line with only the label has lost its blank.
  const line = [...data.packageDesc].findLast(({ text }) => `${text} `.startsWith(label));
  const contact = line?.text.slice(label.length);
  if (contact) {
    await vpool.define(userid, "LastContact", 63);
    await vpool.put(userid, "LastContact", contact);
    return;
  }

  const last = await vpool.get(userid, "LastContact");
  if (!last) {
    return { proceed: false, shortMsg: "Contact needed", longMsg: 'Add a line "Contact: NAME" to the description.' };
  }
  data.packageDesc.append(label + last);
});
