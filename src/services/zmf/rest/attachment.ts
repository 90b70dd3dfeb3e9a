// ZMF's REST services give a browsed component as a text file, where the XML service gives one tag for each line.
import type { Reply, Row, ServiceTable } from "../tables/service.ts";

export const givesText = ({ name }: { name: string }): boolean => name === "CMPONENT SERVICE BROWSE";

export interface Attachment {
  fileName: string;
  charset: string;
  bytes: Buffer;
}

/** Nothing if the component was not found: that is answered like any other service. */
export function attachmentOf({ results: [row], returnCode }: Reply): Attachment | undefined {
  if (!row || returnCode !== "00") return undefined;
  const {
    component = "component",
    componentType = "txt",
    line = [],
  } = row as Row & Record<`component${string}`, string>;
  const text = (line as string[]).map((each) => `${each}\n`).join("");
  // ZMF always sends Latin-1, which would lose other characters.
  const isLatin1 = !/[^\0-\xff]/.test(text);
  return {
    fileName: `${component}.${componentType}`.replace(/[^\w.@#$-]/g, "_"),
    charset: isLatin1 ? "ISO-8859-1" : "UTF-8",
    bytes: Buffer.from(text, isLatin1 ? "latin1" : "utf8"),
  };
}

/** The JSON reply that a text file stands for. */
export function replyFromText(text: string, { message }: ServiceTable, request: Row): string {
  const line = text.split(/\r?\n/);
  if (line.at(-1) === "") line.pop();
  const { package: name, componentType, component } = request;
  return JSON.stringify({ returnCode: "00", message, result: [{ package: name, componentType, component, line }] });
}
