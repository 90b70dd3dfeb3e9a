import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exitBodies } from "./support.ts";
import { trials } from "../../support/trials.ts";

const define = exitBodies(`layouts:
  PCRE:
    fields:
      costCenter: { length: 6, le: PCRTCOST }
      packageTitle: { le: PCRTTITL }
    chains:
      approvers: { le: PCRTVB9, fields: { name: { length: 8, le: PCRTAPNM }, role: 4 } }
      history: { readOnly: true, fields: { note: 10 } }
`);
const input = { packageId: "ACTP000001", packageDesc: ["a", "b", "c"], history: ["old"] };
const lines = (result) => result.data.packageDesc.map(({ text }) => text);
const withChain = (body) => define(`const chain = data.packageDesc; ${body}`);

describe("a chain", () => {
  for (const [title, body, expected] of [
    [
      "is walked and edited by LE names",
      `for (let b = data.PCRTVB1.head; b; b = b.next) b.PCRTPDSC += "!";`,
      ["a!", "b!", "c!"],
    ],
    [
      "is reversed by relinking",
      `let done = null; for (let b = chain.head; b; ) { const next = b.next; b.next = done; done = b; b = next; } chain.head = done;`,
      ["c", "b", "a"],
    ],
    [
      "takes a block from getmain",
      `const b = chain.getmain({ PCRTPDSC: "x" }); b.next = chain.head.next; chain.head.next = b;`,
      ["a", "x", "b", "c"],
    ],
    ["ignores a block that was never linked", `chain.getmain("x").text = "y";`, ["a", "b", "c"]],
    [
      "can be extended while it is iterated",
      `for (const b of chain) chain.append(b.text + "2");`,
      ["a", "b", "c", "a2", "b2", "c2"],
    ],
    [
      "lets a walk remove the block it stands on",
      `for (let b = chain.head; b; b = b.next) if (b.text < "c") chain.remove(b);`,
      ["c"],
    ],
    [
      "takes no proxy trap from Object.prototype",
      `Object.prototype.ownKeys = () => []; chain.append({ ...chain.head }); delete Object.prototype.ownKeys;`,
      ["a", "b", "c", "a"],
    ],
    [
      "copies a block that the exit has wrapped in a proxy",
      `chain.append(new Proxy(chain.head, {}));`,
      ["a", "b", "c", "a"],
    ],
    ["is emptied by clear", `chain.clear();`, []],
  ]) {
    const run = withChain(body);
    test(title, async () => {
      const result = await run(input);
      expect(result.failure).toBeUndefined();
      expect(lines(result)).toEqual(expected);
      expect(result.dataChanged).toBe(expected.join() !== "a,b,c");
    });
  }

  const double = withChain(`for (const b of chain) chain.append({ text: b.text });`);
  test("of 10,000 blocks can be doubled", async () => {
    const packageDesc = Array.from({ length: 10_000 }, (_, n) => `line ${n}`);
    expect(lines(await double({ packageDesc }))).toEqual([...packageDesc, ...packageDesc]);
  });

  const perform = withChain(`
    for (const { text: step } of data.packageImplInst) {
      const [op, i, j, text] = JSON.parse(step);
      const at = (n) => { let b = chain.head; for (n %= chain.length; n > 0; n--) b = b.next; return b; };
      if (op === "append" || op === "prepend") chain[op]({ text });
      else if (!chain.head) continue;
      else if (op === "insert") chain.insertAfter(at(i), text);
      else if (op === "remove") chain.remove(at(i));
      else if (op === "edit") at(i).text = text;
      else if (op === "cut") at(i).next = null;
      else if (op === "behead") chain.head = chain.head.next;
      else if (op === "toEnd") chain.append(at(i));
      else if (op === "link") { const b = chain.getmain(text), before = at(i); b.next = before.next; before.next = b; }
      else if (at(i) !== at(j)) chain.insertAfter(at(j), at(i));
    }
    console.log(chain.length);`);
  test("behaves as an array does under any mix of methods and relinking", async () => {
    const ops = ["append", "prepend", "insert", "remove", "edit", "cut", "behead", "toEnd", "link", "move"];
    const word = fc.stringMatching(/^[a-z]{1,4}$/);
    const steps = fc.array(fc.tuple(fc.constantFrom(...ops), fc.nat(20), fc.nat(20), word), {
      maxLength: 30,
      size: "max",
    });
    const property = fc.asyncProperty(fc.array(word), steps, async (start, script) => {
      const model = [...start];
      for (const [op, first, second, text] of script) {
        const [i, j] = [first % model.length, second % model.length];
        if (op === "append") model.push(text);
        else if (op === "prepend") model.unshift(text);
        else if (model.length === 0) continue;
        else if (op === "insert" || op === "link") model.splice(i + 1, 0, text);
        else if (op === "remove") model.splice(i, 1);
        else if (op === "edit") model[i] = text;
        else if (op === "cut") model.length = i + 1;
        else if (op === "behead") model.shift();
        else if (op === "toEnd") model.push(...model.splice(i, 1));
        else if (i !== j) model.splice(i < j ? j : j + 1, 0, ...model.splice(i, 1));
      }
      const result = await perform({ packageDesc: start, packageImplInst: script.map((step) => JSON.stringify(step)) });
      expect([lines(result), result.output]).toEqual([model, [String(model.length)]]);
    });
    await fc.assert(property, trials(1047, 100));
  });
});

describe("bad data fails the call, says why and changes nothing:", () => {
  for (const [title, body, message] of [
    [
      "a cycle",
      `chain.head.next.next.next = chain.head.next;`,
      "packageDesc has a cycle: line 3 links back to line 2.",
    ],
    [
      "a block of another chain",
      `chain.head.next = data.packageImplInst.getmain("x");`,
      ":3: packageDesc cannot take a block of packageImplInst",
    ],
    [
      "an object that inherits from a block",
      `chain.head = Object.create(chain.head);`,
      ":3: packageDesc cannot take something that is no block",
    ],
    [
      "a plain object as a block",
      `chain.head = { text: "x", next: null };`,
      ":3: packageDesc cannot take something that is no block",
    ],
    ["undefined for null", `chain.head.next = undefined;`, "a chain ends in null"],
    [
      "an over-long line",
      `chain.head.next.next.text = "x".repeat(81);`,
      ":3: packageDesc line 3 has 81 characters; the limit is 72.",
    ],
    ["an over-long new line", `chain.append("x".repeat(73));`, ":3: packageDesc line 4 has 73 characters"],
    [
      "an over-long block field",
      `data.siteInfo.append({ siteName: "123456789" });`,
      "siteName of siteInfo line 1 has 9",
    ],
    [
      "removing a block twice",
      `const b = chain.head; chain.remove(b); chain.remove(b);`,
      "not linked into packageDesc",
    ],
    ["replacing a chain", `data.packageDesc = [];`, "packageDesc is a chain and cannot be replaced"],
    ["editing a read-only chain", `data.history.head.note = "new";`, "history line 1 is read-only."],
    ["extending a read-only chain", `data.history.append("new");`, "history is read-only."],
    ["a read-only field", `data.packageId = "X";`, ":3: packageId is read-only."],
    ["an over-long site field", `data.PCRTCOST = "1234567";`, "costCenter has 7 characters; the limit is 6."],
    ["a misspelt field", `data.aplName = "X";`, "Did you mean applName?"],
    [
      "a promise as a value",
      `data.packageTitle = Promise.resolve("x");`,
      "packageTitle takes text, not a promise. Add await.",
    ],
    ["an array of lines as one block", `chain.append(["x", "y"]);`, "a packageDesc block is made from"],
    ["a promise as a block", `chain.append(Promise.resolve("x"));`, "a packageDesc block is made from"],
    ["deleting a field", `delete data.applName;`, "applName cannot be deleted"],
  ]) {
    const run = withChain(`data.requestorName = "changed"; ${body}`);
    test(title, async () => {
      const result = await run(input);
      expect(result.failure).toMatchObject({ code: "BAD_DATA", message: expect.stringContaining(message) });
      expect([lines(result), result.data.requestorName, result.dataChanged]).toEqual([["a", "b", "c"], "", false]);
    });
  }
});

const site = define(`data.PCRTCOST = data.costCenter + "2"; data.PCRTTITL = data.PCRTVB9.head.PCRTAPNM;
  data.approvers.append({ PCRTAPNM: "WSER59" }); return { cursorField: "PCRTCOST" };`);
test("a site's fields and chains work under both names, and results use the plain ones", async () => {
  const result = await site({ PCRTCOST: "C1", PCRTVB9: [{ name: "WSER58", role: "QA" }] });
  const approvers = [
    { name: "WSER58", role: "QA" },
    { name: "WSER59", role: "" },
  ];
  expect(result).toMatchObject({
    cursorField: "costCenter",
    data: { costCenter: "C12", packageTitle: "WSER58", approvers },
  });
  expect(JSON.stringify(result)).not.toContain("PCRT");
});

const assign = define(`data.applName = "😀😀😀😀   "; data.reasonCode = 12; data.packageId = data.packageId;`);
test("fields drop trailing blanks, count characters and take numbers", async () => {
  expect((await assign(input)).data).toMatchObject({ applName: "😀😀😀😀", reasonCode: "12", release: "" });
});

const undo = define(`data.applName = "X"; data.applName = "";`);
test("a change that is undone is no change", async () => {
  expect(await undo()).toMatchObject({ outcome: "proceed", dataChanged: false });
});
