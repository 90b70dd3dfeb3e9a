import * as fc from "fast-check";
import { expect, test } from "vitest";
import { ebcdic } from "../../../src/common/code-pages.ts";
import { readReplies, readRequest, writeReply } from "../../../src/services/zmf/xml/messages.ts";
import { message, zmfOn } from "./support.ts";
import { trials } from "../../support/trials.ts";

const clean = message("<request><applName>ACTP</applName><parms>S</parms></request>");
const padded = clean.split("\n").map((line) => line.padEnd(80));
const expected = `<?xml version="1.0"?>
<service name="PARMS">
  <scope name="APL">
    <message name="LIST">
      <result>
        <applDesc>ACTP Accounts Payable (Base ZMF)</applDesc>
        <applName>ACTP</applName>
      </result>
      <response>
        <statusMessage>CMN8700I - LIST service completed</statusMessage>
        <statusReturnCode>00</statusReturnCode>
        <statusReasonCode>8700</statusReasonCode>
      </response>
    </message>
  </scope>
</service>
`;
const options = { label: "saved.xml", warn: () => {} };

test.each([
  ["nothing odd", clean],
  ["single quotes", clean.replaceAll('"', "'")],
  ["blanks before the declaration", `\n  ${clean}`],
  ["padded records and CRLF", padded.join("\r\n")],
  ["a byte-order mark", `\ufeff${clean}`],
  ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
  ["Latin-1", Buffer.from(`${clean}<!-- é -->`, "latin1")],
  ["EBCDIC records with no line ends", ebcdic("1047").encode(padded.join(""))],
  ["NULs that fill its last block", `${clean}\0\0\0`],
  ["a value on its own line", clean.replace("ACTP", "\n  ACTP\n")],
  ["references, CDATA and comments", clean.replace("ACTP", "&#65;&#x43;<!-- <!DOCTYPE & --><![CDATA[TP]]>")],
])("a request with %s gets the same reply, one element a line", async (_form, input) => {
  const { send, warnings } = zmfOn();
  expect(await send(input)).toEqual({ text: expected, returnCode: "00" });
  expect(warnings).toEqual([]);
});

test.each([
  [clean.replace("?>", ""), "in.xml:1:1: the XML declaration lacks its ?>."],
  [clean.replace("</applName", "</ applName"), "in.xml:5:24: the blank in </applName> was ignored."],
  [clean.replace("</applName", "</aplName"), "in.xml:5:24: </aplName> was read as </applName>."],
  [clean.replace("<request>", "<header\\><request>"), "in.xml:5:8: \\> was read as />."],
  [clean.replace("<request>", "<header><a>&SYSUID</a></header><request>"), "in.xml:5:12: a bare & was read as &amp;."],
])("a syntax error is repaired with a warning (%#)", async (input, warning) => {
  const { send, warnings } = zmfOn();
  expect((await send(input)).text).toBe(expected);
  expect(warnings).toEqual([warning]);
});

test.each(["<request/>", "<request\\>", "<request>\n</request>"])("%j asks for every application", async (body) => {
  expect((await zmfOn().send(message(body))).text.match(/<result>/g)).toHaveLength(4);
});

test.each([
  ["in.xml: there is nothing in it", " "],
  ["in.xml:1:1: this is not well-formed XML", "hello"],
  ["in.xml:5:24: </applName> was expected here, not </request>.", message("<request><applName>ACTP</request>")],
  ["in.xml:4:1: <message> is never closed.", clean.slice(0, clean.indexOf("</message>"))],
  ["in.xml:5:6: this < does not start a complete tag.", message("<a>1 < 2</a>")],
  ["in.xml:5:13: this is not well-formed XML", message("<a>&&</a><b c=d/>")],
  ["in.xml:5:4: &#0; is not a character.", message("<a>&#0;</a>")],
  ["in.xml:1:1: a DOCTYPE", `<!DOCTYPE a [<!ENTITY b "c">]>${clean}`],
  ["more than 100,000 syntax errors", "&".repeat(100_001)],
  ["deeper than the limit of 32", "<a>".repeat(100_000)],
  ["in.xml: larger than the limit of 4,000,000 bytes.", " ".repeat(4_000_001)],
  ['in.xml: <scope name="…"> is missing.', '<service name="PARMS"/>'],
  ["in.xml: holds 2 messages", clean + clean],
])("input is refused with: %s", async (cause, input) => {
  await expect(zmfOn().send(input)).rejects.toMatchObject({
    code: "BAD_INPUT",
    message: expect.stringContaining(cause),
  });
});

test.each([
  [clean.replace("APL", "A&lt;&quot;L"), /^HLX0001E - PARMS A<"L LIST is not .* Did you mean PARMS APL LIST\?$/],
  [message(""), /^HLX0002E - request is required/],
])("a request that names a service gets a reply that names the cause (%#)", async (input, cause) => {
  const [reply] = readReplies((await zmfOn().send(input)).text, options);
  expect(reply).toMatchObject({ returnCode: "08", message: expect.stringMatching(cause) });
});

test.each([
  ["IBM273", (xml) => ebcdic("273").encode(xml), "Ärger § 1"],
  ["unheard-of", (xml) => ebcdic("1047").encode(xml), "[a]"],
  ["IBM-037", (xml) => ebcdic("037").encode(xml), "[a]"],
  ["ISO-8859-15", (xml) => Buffer.from(xml.replace("€", "\xa4"), "latin1"), "5 €"],
  ["ISO-8859-1", (xml) => Buffer.from(xml), "é, in UTF-8 after all"],
  ["UTF-8", (xml) => Buffer.from(xml, "latin1"), "é, in Latin-1 after all"],
])("a declaration of %s settles only what the bytes leave open", (name, encode, text) => {
  const xml = message(`<request><a>${text}</a></request>`).replace("?>", ` encoding="${name}"?>`);
  expect(readRequest(encode(xml), options).request).toEqual({ a: text });
});

test("UTF-8 with a stray byte is not misread in silence", async () => {
  const { send, warnings } = zmfOn();
  await send(Buffer.concat([Buffer.from(`${clean}<!-- é `), Buffer.from("é -->", "latin1")]));
  expect(warnings).toEqual([expect.stringMatching(/^in.xml:9:6: this looks like UTF-8, but/)]);
});

test("replies joined from several files may each have a byte-order mark and an end-of-file mark", () => {
  expect(readReplies(Buffer.from(`\ufeff${expected}\x1a`.repeat(3)), options)).toHaveLength(3);
});

test("an unknown tag is logged only when the header asks for it", async () => {
  const { send, logged } = zmfOn();
  await send(message("<request><quiet/></request>"));
  await send(message("<header><warn>Y</warn></header><request><loud/></request>"));
  expect(logged).toEqual([expect.stringContaining("loud is not a known tag")]);
});

test("text survives a reply whatever it holds, on one line and with no terminal controls", async () => {
  const unit = fc.oneof(
    fc.constantFrom(..."<>&\"' \t\r\n\x1b\x85\u2028\u00a0", "]]>", "&amp;", "&#65;", "$&", "001"),
    fc.string({ unit: "grapheme", maxLength: 1 }),
  );
  const survives = fc.property(fc.string({ unit }), (text) => {
    const results = [{ a: text.replace(/ +$/, ""), b: ["001", "true"], c: [{ d: "1" }, { d: "2" }] }];
    const xml = writeReply(["A", "B", "C"], { results, returnCode: "00", reasonCode: "0000", message: "done" });
    expect(xml).toMatch(/^ *<a>[^\p{Cc}]*<\/a>$/mu);
    expect(readReplies(xml + xml, options).map((reply) => reply.results)).toEqual([results, results]);
  });
  await fc.assert(survives, trials(1, 200));
});

test("a reply with a control that XML 1.0 forbids says that it is XML 1.1", async () => {
  const { text } = await zmfOn('PARMS APL LIST: [{ applName: A, applDesc: "\\e[2J" }]').send(message("<request/>"));
  expect(text).toMatch(/^<\?xml version="1.1"\?>.*<applDesc>&#27;\[2J</s);
});
