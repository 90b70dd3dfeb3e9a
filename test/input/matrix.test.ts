import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder, hostOn } from "../support/project.ts";
import { gbk, numbered, numberedBinary, retyped, savedAs, tabs, windows1252, word } from "./forms.ts";
import { kinds } from "./kinds.ts";

const oddFolder = "Mes données (2)";

async function read({ name, read: reader }, content) {
  return reader(join(folder({ [join(oddFolder, name)]: content }), oddFolder, name));
}

describe.each(kinds)("$name, under a path with blanks and accents,", (kind) => {
  const forms = Object.entries({ ...savedAs, ...kind.forms }).filter(([form]) => !kind.without?.includes(form));

  test.each(forms)("reads the same with %s", async (_, save) => {
    const result = await read(kind, save(kind.text));
    expect(result).toEqual(await read(kind, kind.text));
    expect(result).toMatchObject(kind.says);
    expect(JSON.stringify(result)).toContain(word);
  });

  test("keeps the signs that only Windows-1252 has", async () => {
    expect(JSON.stringify(await read(kind, windows1252.save(kind.text)))).toContain(windows1252.says);
  });

  test("names the line of two Chinese characters in GBK", async () => {
    const line = kind.text.split("\n").findIndex((text) => text.includes(word)) + 1;
    const message = new RegExp(`${kind.name}:${line}:.* neither UTF-8 nor Windows-1252`);
    await expect(read(kind, gbk(kind.text))).rejects.toThrow(message);
  });
});

test.each([
  ["hllx.yaml", tabs, "hllx.yaml:7:1: this line is indented with a tab"],
  [
    "site.yaml",
    retyped({ 'Joined: "20270115"': "Joined: 01/02/2027" }),
    "site.yaml:7: applDateJoined should be a date",
  ],
  ["site.yaml", retyped({ 'day: "20270115"': "day: 2027-02-30" }), "site.yaml:9: day 20270230 is not in the calendar"],
  ["site.yaml", (text) => `${text}parms apl list: []\n`, "site.yaml:20: PARMS APL LIST is given twice"],
  ["site.yaml", (text) => `${text}  cmn.rules: {}\n`, "site.yaml:20: CMN.RULES is given twice"],
  [
    "call.json",
    retyped({ 20270115: "01/02/2027" }),
    'call.json:5: installDate in siteInfo block 1 is "01/02/2027", which is not a date',
  ],
  ["call.json", () => "\ufeff\r\n", "call.json: the file is empty"],
  ["pool.jsonl", (text) => `[\n${text}]`, "pool.jsonl:1: This is a JSON array"],
  ["call.json", retyped({ requestorDept: "packageTitle" }), "call.json:3:3: packageTitle is given twice"],
])("what is ambiguous in %s is refused with its cause (%#)", async (name, change, message) => {
  const kind = kinds.find((candidate) => candidate.name === name);
  await expect(read(kind, change(kind.text))).rejects.toThrow(message);
});

const imports = {
  "words.js": `export const fromScript = () => {\n  return "${word}";\n};\n`,
  "words.json": `{\n  "fromJson": "${word}"\n}\n`,
  "words.txt": `${word}\nsecond line\n`,
};
const script = (type) => `import { defineExit } from "hllx/exit";
import { fromScript } from "./words.js";
import words from "./words.json";
import text from "./words.txt";
const own${type} = "${word}";
export default defineExit("PCRE", ({ data }) => {
  data.packageTitle = [own, fromScript(), words.fromJson, text.split("\\n")[0].trim()].join(" ");
});
`;
const sources = [
  { language: "TypeScript", files: () => ({ "exit.ts": script(": string"), ...imports }), words: 4 },
  { language: "JavaScript", files: () => ({ "exit.js": script(""), ...imports }), words: 4 },
  {
    language: "REXX",
    files: (n) => ({
      "exit.rexx": `/* REXX */\nif 1 then\n  packageTitle = '${word}',\n    word${n}()\ndataChanged = 'YES'\nexit 0\n`,
      [`../execs/WORD${n}`]: `/* REXX */\n  return '${word}'\n`,
    }),
    words: 2,
    forms: {
      "other letter case": (text) => text.replace(/\b(?:if|then|return|packageTitle)\b/g, (name) => name.toUpperCase()),
      "sequence numbers": numbered,
      "sequence numbers, sent in binary": numberedBinary,
    },
  },
];

test("TypeScript, JavaScript and REXX exits, and what they import, run the same in every form", async () => {
  const cases = sources.flatMap((source) =>
    Object.entries({ ...savedAs, tabs, ...source.forms }).map(([form, save]) => ({ ...source, form, save })),
  );
  const project = { "hllx.yaml": `rexx: { library: ${oddFolder}/execs }\nexits:\n` };
  const pointOf = (n) => `PCRE01${n + 10}`;
  for (const [n, { files, save }] of cases.entries()) {
    const paths = Object.entries(files(n)).map(([name, text]) => [join(oddFolder, String(n), name), save(text)]);
    Object.assign(project, Object.fromEntries(paths));
    project["hllx.yaml"] += `  ${pointOf(n)}: ${paths[0][0]}\n`;
  }
  const { host } = await hostOn(project);
  for (const [n, { language, form, words }] of cases.entries()) {
    const { data, failure } = await host.call(pointOf(n), {}, { userid: "WSER58" });
    expect.soft(failure ?? data.packageTitle, `${language} with ${form}`).toBe(Array(words).fill(word).join(" "));
  }
});
