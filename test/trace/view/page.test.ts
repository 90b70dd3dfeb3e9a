import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { hasChromium, launchChromium } from "../../support/chromium.ts";
import { commandFile, hllx, writeFiles } from "../../support/project.ts";
import { projectFiles, traceCalls } from "../../support/traced-project.ts";
import { plainCall } from "../../support/view-calls.ts";
import { tracedFolder } from "../support.ts";
import { writePage } from "../../../src/trace/view/write-page.ts";
import { expectMode } from "../../support/platform.ts";

const markup = "</script><!--<b id=mine>&amp;";
const dir = mkdtempSync(join(tmpdir(), "hllx-test-"));
const path = join(dir, "trace/TRC00001.html");
let written;

beforeAll(async () => {
  writeFiles(dir, projectFiles);
  await traceCalls(dir, [
    ["PCRE0101", { workChangeRequest: "" }],
    ["PCRE00XM"],
    ["PCRE00XM", { applName: "ACTQ" }],
    ["PCRE00XM", { packageTitle: markup }],
  ]);
  written = await hllx(["trace", "view", "TRC00001", "--dir", dir]);
});
afterAll(() => rmSync(dir, { recursive: true, force: true }));

test("the command writes a private page beside the stream, and says where", () => {
  expect(written).toMatchObject({ status: 0, stderr: "" });
  expect(written.stdout).toContain("4 calls");
  expect(written.stdout).toContain(pathToFileURL(path).href);
  expectMode(path, 0o600);
  expect(readFileSync(path, "utf8")).toContain("default-src 'none'");
});

test("filters that match no call give status 4, and leave the earlier page", async () => {
  const before = readFileSync(path, "utf8");
  const { status, stderr } = await hllx(["trace", "view", "TRC00001", "--dir", dir, "--user", "NOBODY"]);
  expect([status, stderr]).toEqual([4, expect.stringContaining("No call")]);
  expect(readFileSync(path, "utf8")).toBe(before);
});

describe.runIf(hasChromium)("in Chromium", () => {
  let browser, page;
  const problems = [];
  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage();
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => problems.push(message.text()));
    page.on("request", (request) => request.isNavigationRequest() || problems.push(request.url()));
  });
  afterAll(() => browser?.close());
  afterEach(() => expect(problems.splice(0)).toEqual([]));

  const texts = (selector) => page.$$eval(selector, (all) => all.map((each) => each.textContent));
  const eventually = (selector) => expect.poll(() => texts(selector), { timeout: 30_000, interval: 10 });
  const showing = (number) => eventually("h2 small").toEqual([`TRC00001:${number}`]);
  async function open(number, file = path) {
    await page.goto(`${pathToFileURL(file).href}#TRC00001:${number}`);
    await showing(number);
  }
  async function openCalls(name, calls) {
    await writePage(join(dir, name), calls);
    await open(1, join(dir, name));
  }

  test("changed words and blocks are marked, before and after", async () => {
    await open(2);
    expect(await texts("tr.changed td:nth-child(2) li")).toEqual([
      "1Draft, do not installremoved",
      "2Round each total to the cent.",
      "3Fixes the EOM report.changed",
      "4Agreed with Audit.",
    ]);
    expect(await texts("tr.changed td:nth-child(3) li")).toEqual([
      "1Round each total to the cent.",
      "2Fixes the month-end report.changed",
      "3Agreed with Audit.",
      "4Application: ACTPadded",
    ]);
    expect([await texts("del"), await texts("ins")]).toEqual([["EOM"], ["WR1001 ", "month-end"]]);
  });

  test("a call shows its service calls, output and dump", async () => {
    await open(2);
    expect(await texts(".output pre")).toEqual(["Tidied WR1001 Round invoice totals"]);
    expect(await texts(".operation")).toEqual(
      ["PARMS APL LIST", "vpool.def", "vpool.put"].map((part) => expect.stringContaining(part)),
    );
    await page.click(".request summary");
    await eventually(".exchange pre").toEqual(
      [/"applName": "ACTP"/, /applDesc/].map((part) => expect.stringMatching(part)),
    );
    await page.click("text=As passed back");
    await eventually(".dump").toEqual([expect.stringContaining("Application: ACTP")]);
    // ACTP in EBCDIC.
    expect((await texts(".dump"))[0].replaceAll(" ", "")).toContain("C1C3E3D7");
  });

  test("a refusal shows its message and cursor, and a failure its stack", async () => {
    await open(1);
    expect(await texts(".notice b")).toEqual(["Work request needed"]);
    expect(await texts("th:has(.tag)")).toEqual([expect.stringContaining("workChangeRequest")]);
    expect(await texts("section > .data td")).toContain("Round invoice totals");
    await open(3);
    expect(await texts(".source .failed > *")).toEqual(["8", expect.stringContaining("throw new Error")]);
    expect(await texts(".command code")).toEqual([`hllx trace replay TRC00001:3 --dir ${dir}`]);
    expect(await texts(".notice > *")).toEqual(
      ["EXIT_THREW", "No application ACTQ", "exits/tidy-package.ts:8"].map((part) => expect.stringContaining(part)),
    );
  });

  test("users' text stays text, and the page takes no style but its own", async () => {
    await open(4);
    expect(await texts(".output pre")).toEqual([`Tidied WR1001 ${markup}`]);
    expect(await texts("#mine")).toEqual([]);
    await expect(page.addStyleTag({ content: "h1 { display: none }" })).rejects.toThrow();
    expect(await page.isVisible("h1")).toBe(true);
    expect(problems.splice(0).join()).toContain("Content Security Policy");

    await openCalls("text.html", [plainCall(1, { userid: markup, result: { shortMsg: "a\u202eb\u001b" } })]);
    expect(await texts(".user, .notice b")).toEqual([markup, "a\\u202eb\\u001b"]);
  });

  test("the keyboard moves, searches and clears", async () => {
    await open(1);
    for (const [key, number] of Object.entries({ ArrowDown: 2, End: 4, k: 3, Home: 1 })) {
      await page.keyboard.press(key);
      await showing(number);
    }
    await page.keyboard.type("/actq threw\n\n");
    await showing(3);
    expect([await texts("#count"), await page.evaluate("document.activeElement.id")]).toEqual([
      ["1 of 4 calls"],
      "call",
    ]);
    await page.keyboard.type("/zzz");
    expect(await texts("main")).toEqual([expect.stringContaining("No call matches")]);
    await page.keyboard.press("Escape");
    expect(await texts("#count")).toEqual(["4 calls"]);
  });

  test("the page follows the colour scheme, and fits a narrow window", async () => {
    await open(2);
    const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
    expect(await background()).toBe("rgb(255, 255, 255)");
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await background()).toBe("rgb(18, 22, 29)");
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.$$eval("html, main", (all) => all.map((each) => each.scrollWidth))).toEqual([360, 360]);
    await page.setViewportSize({ width: 1280, height: 720 });
  });

  test("a bar spans its request's time, and a request may fail or get no reply", async () => {
    const request = (id, atMs) => ({ kind: "request", id, atMs, operation: "vpool.get", args: [] });
    const reply = { kind: "reply", id: 1, atMs: 6, reply: { error: { rc: 8, message: "No" } } };
    await openCalls("bars.html", [plainCall(1, { elapsedMs: 10, events: [request(1, 2), request(2, 5), reply] })]);
    const spans = await page.$$eval(".bar", (bars) => bars.map(({ style }) => `${style.left} ${style.width}`));
    expect(spans).toEqual(["20% 40%", "50% 50%"]);
    expect(await texts(".request .status")).toEqual(["RC 8", "no reply"]);
  });

  test("a service call shows its status, JSON indented and unrounded, and binary data by size", async () => {
    const url = "https://tickets.example.com/1";
    const exchanges = [
      [
        "http.request",
        ["POST", url, { bodyBase64: "AAECAw==" }],
        { status: 429, url, text: '{"id":12345678901234567890,"a":["<b>,\\"",{}]}' },
      ],
      ["timers.wait", [1500]],
      ["http.request", ["GET", url, {}], { status: 200, url, base64: "/9j/" }],
      ["zmf.call", ["PACKAGE SERVICE FREEZE", {}], { returnCode: "08" }],
    ];
    const events = exchanges.flatMap(([operation, args, value], id) => [
      { kind: "request", id, atMs: 0, operation, args },
      { kind: "reply", id, atMs: 1, reply: { value } },
    ]);
    await openCalls("http.html", [
      plainCall(1, {
        result: { data: { applName: "ACTP", packageId: "ACTP000012" } },
        events,
        observed: true,
        settings: { project: markup },
      }),
    ]);
    expect(await texts(".status")).toEqual(["HTTP 429", "fired", "HTTP 200", "RC 8"]);
    for (const title of ["POST", "GET"]) await page.click(`b:text-is("${title}")`);
    await eventually(".exchange pre + pre").toEqual([
      "4 bytes of binary data",
      '{\n  "id": 12345678901234567890,\n  "a": [\n    "<b>,\\"",\n    {}\n  ]\n}',
      "3 bytes of binary data",
    ]);
    expect(await texts("h2 .tag, .settings td")).toEqual(["observed", JSON.stringify(markup)]);
    expect(await texts(".package, time")).toEqual(["ACTP000012", "2027-01-15 08:30:00 UTC"]);
  });

  test("--follow adds calls to the page, and keeps the selection, the filters and what is open", async () => {
    const { dir, write } = tracedFolder();
    write({ result: { outcome: "refused" } });
    write();
    const child = spawn(process.execPath, [commandFile, "trace", "view", "--follow", "--dir", dir]);
    onTestFinished(() => void child.kill());
    const [said] = await once(child.stdout, "data");
    const live = await browser.newPage();
    const shown = (selector) => expect.poll(() => live.locator(selector).allTextContents(), { timeout: 30_000 });
    await live.goto(/http\S+/.exec(said)[0]);
    await shown("h2 small").toEqual(["TRC00001:2"]);
    await live.selectOption("#outcome", "refused");
    await shown("h2 small").toEqual(["TRC00001:1"]);
    await live.click("text=As passed in");

    write({ result: { outcome: "failed" } });
    write({ userid: "ANN", result: { outcome: "refused" } });
    await shown("#count").toEqual(["2 of 4 calls"]);
    await shown("#outcome option").toEqual(["All outcomes", "failed (1)", "proceed (1)", "refused (2)"]);
    await shown("h2 small, [open] > summary").toEqual(["TRC00001:1", "As passed in"]);
    await live.click("text=TRC00002:1");
    await shown("h2 small").toEqual(["TRC00002:1"]);
    child.kill();
    await shown("#live").toEqual(["Ended"]);
  });

  test("a damaged area is dumped as it came", async () => {
    await openCalls("damaged.html", [plainCall(1, { damagedArea: "C8C5D3D3D6" })]);
    await page.click("text=As passed in");
    await eventually(".dump").toEqual([expect.stringContaining("*HELLO*")]);
    expect(await texts(".data")).toEqual([]);
  });

  test("long output is shown a page at a time", async () => {
    const events = Array.from({ length: 250 }, (_, i) => ({ kind: "output", atMs: 0, line: String(i) }));
    await openCalls("long.html", [plainCall(1, { events })]);
    expect(await texts(".output pre")).toHaveLength(200);
    await page.click("text=Show more (50 left)");
    expect(await texts(".output pre")).toEqual(events.map(({ line }) => line));
  });

  test("10,000 calls can be scrolled, picked and filtered, with elements only for those in view", async () => {
    const calls = Array.from({ length: 10_000 }, (_, i) =>
      plainCall(i + 1, {
        userid: `U${i % 10}`,
        point: `PCRE010${i % 4}`,
        result: i < 5000 ? {} : { outcome: "refused" },
      }),
    );
    await openCalls("many.html", calls);
    await page.$eval("#calls", (list) => (list.scrollTop = list.scrollHeight));
    await page.click("text=TRC00001:9999");
    await showing(9999);
    expect((await texts(".row")).length).toBeLessThan(40);
    for (const [menu, choice, count] of [
      ["#userid", "U3", "1,000"],
      ["#point", "PCRE0101", "500"],
      ["#outcome", "refused", "250"],
    ]) {
      await page.selectOption(menu, choice);
      expect(await texts("#count")).toEqual([`${count} of 10,000 calls`]);
    }
    await showing(5014);
    await page.setViewportSize({ width: 360, height: 700 });
    await page.keyboard.press("Escape");
    expect((await texts(".row")).length).toBeLessThan(40);
    expect((await page.locator("main").boundingBox()).height).toBeGreaterThan(350);
  });
});
