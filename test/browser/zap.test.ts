import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { counting, moduleRecords, txtlib, unloadRecords, withDescriptors } from "../src/modules/builders.ts";
import {
  button,
  download,
  file,
  fitsWindow,
  fixture,
  goTo,
  MARKUP,
  panel,
  startConsole,
  texts,
  warnsOfLeaving,
} from "./console.ts";
import { changed, giveFiles, run, zaps } from "./zap-page.ts";

const { openPage } = await startConsole({ open: true });

const openWithFiles = (deck, ...libraries) => giveFiles(openPage, deck, libraries);

test("the sample takes one click, and shows what an apply would change", async () => {
  const page = await openPage("/");
  await button(page, "Load the sample").click();
  await texts(zaps(page)).toEqual([
    "3 FIX1 PAYROLL PAYMSGS ○ not applied",
    "10 FIX2 PAYROLL PAYMAIN ○ not applied",
    "15 FIX3 PAYROLL PAYCALC ○ not applied",
    "18 FIX3 TINY10 TINY10 ○ not applied",
  ]);
  await texts(panel(page, "Members").getByRole("option", { selected: true })).toEqual(["PAYMSGS at 000168 len 000078"]);
  await texts(changed(page, "before")).toEqual(["F0", "C9", "C5"]);
  await texts(changed(page, "after")).toEqual(["F1", "C5", "C9"]);
  await texts(panel(page, "Bytes").locator(".line.after .characters")).toEqual(["V1.1 PAY001I", "HOURS NOT RECEIV"]);
});

test("a list has all of its rows in its first frame", async () => {
  const page = await openPage("/");
  const firstRows = page.evaluate(async () => {
    const count = () => document.querySelectorAll(".zaps .row").length;
    while (count() === 0) await new Promise(requestAnimationFrame);
    return count();
  });
  await button(page, "Load the sample").click();
  expect(await firstRows).toBe(4);
});

test("apply, download, back out and undo give the right bytes", async () => {
  const original = fixture("sample.xmi");
  const page = await openWithFiles(file("decks/BRANCH.zap"), file("sample.xmi"));
  await run(page, "Apply", "1 applied now");
  const patched = await download(page, "Download library");
  const undo = await download(page, "Download undo deck");
  expect([...patched.filter((byte, at) => byte !== original[at])]).toEqual([0xd0]);
  expect(String(await download(page, "Download report"))).toContain("now applied");

  await run(page, "Verify", "1 already applied");
  await run(page, "Back out", "1 backed out");
  await texts(changed(page, "after")).toEqual(["80"]);
  expect(await download(page, "Download library")).toEqual(original);
  const undoDecks = unzipSync(await download(page, "Download undo decks"));
  expect(Buffer.from(undoDecks["undo-step-2.zap"])).toEqual(undo);

  const other = await openWithFiles(file("undo.zap", undo), file("patched.xmi", patched));
  await run(other, "Apply", "1 applied now");
  expect(await download(other, "Download library")).toEqual(original);
});

test("a patched library and its undo deck go only after a download or a question", async () => {
  const page = await openWithFiles(file("decks/BRANCH.zap"), file("sample.xmi"));
  expect(await warnsOfLeaving(page)).toBe(false);
  await run(page, "Apply", "1 applied now");
  for (const name of ["Lists", "Zap"]) await goTo(page, name);
  expect(await warnsOfLeaving(page)).toBe(true);

  const question = page.getByRole("dialog", { name: "Discard unsaved work?" });
  await page.locator("input[type=file]").nth(1).setInputFiles(file("payroll.obj"));
  await texts(question.locator("p")).toEqual([expect.stringMatching(/patched library .* undo deck/)]);
  await button(question, "Cancel").click();
  await download(page, "Download library");
  await button(page, "Discard changes").click();
  await texts(question.locator("p")).toEqual(["The undo deck has not been downloaded."]);
  await button(question, "Discard").click();
  await run(page, "Verify", "1 not applied");
  expect(await warnsOfLeaving(page)).toBe(false);
});

test("typed cards are not replaced without a question", async () => {
  const page = await openPage("/");
  await page.getByRole("radio", { name: "Edit" }).check();
  await page.getByRole("textbox", { name: "Cards" }).fill(" NAME PAYROLL PAYMAIN");
  await page.locator("input[type=file]").first().setInputFiles(file("decks/BRANCH.zap"));
  await button(page.getByRole("dialog"), "Cancel").click();
  expect(await warnsOfLeaving(page)).toBe(true);
  expect(String(await download(page, "Download deck"))).toBe(" NAME PAYROLL PAYMAIN\n");
  await expect.poll(() => warnsOfLeaving(page)).toBe(false);
});

test("a faulty card is marked in the deck and in the bytes, and can be mended in place", async () => {
  const page = await openWithFiles(file("decks/VERFAIL.zap"), file("sample.xmi"));
  await run(page, "Apply", "1 mismatch");
  await texts(page.locator(".card.bad")).toEqual(["4 VER 003E 4770C04A BNZ SKIP"]);
  await texts(page.locator(".note")).toContain("found 4780C04A");
  await texts(page.locator(".hex .faulty")).toEqual(["47", "80", "C0", "4A"]);
  expect(await button(page, "Download library").count()).toBe(0);

  await page.getByRole("radio", { name: "Edit" }).check();
  const editor = page.getByRole("textbox", { name: "Cards" });
  await editor.fill((await editor.inputValue()).replace("4770", "4780"));
  await run(page, "Apply", "1 applied now");
});

test("a CSECT in several members shows each one's own bytes, and several files come back as a ZIP", async () => {
  const deck = "++ZAP(PAYMAIN).\n NAME PAYMAIN\n VER 003E 4780\n REP 003E 47D0\n";
  const page = await openWithFiles(file("smp.zap", deck), file("sample.xmi"), file("payroll.obj"));
  await run(page, "Apply", "3 applied now");
  await zaps(page).nth(1).click();
  await panel(page, "Bytes").getByText("PAYTEST PAYMAIN · 1 byte changed").waitFor();
  expect(Object.keys(unzipSync(await download(page, "Download libraries")))).toEqual(["sample.xmi", "payroll.obj"]);
});

test("EXTRACT offers the members of a TXTLIB", async () => {
  const library = txtlib({ PAYMAIN: fixture("payroll.obj") });
  const page = await openWithFiles(file("decks/BRANCH.zap"), file("pay.txtlib", library));
  await page.getByRole("textbox", { name: "Options" }).fill("TXTLIB PAY EXTRACT TEXT");
  await run(page, "Apply", "1 applied now");
  const members = unzipSync(await download(page, "Download members"));
  expect(Buffer.from(members["PAYMAIN.TEXT"]).toString("hex")).toContain("121147d0");
});

test("a CSECT is found among 5,000 members", async () => {
  const members = Array.from({ length: 5000 }, (_, n) => [`M${n}`, moduleRecords(`C${n}`, counting(256))]);
  const library = withDescriptors(unloadRecords(Object.fromEntries(members)));
  const page = await openWithFiles(file("decks/BRANCH.zap"), file("many.unload", library));
  await page.getByRole("textbox", { name: "Find a member or CSECT" }).fill("c4999");
  await texts(panel(page, "Members").getByRole("option")).toEqual(["M4999 1 CSECT", "C4999 at 000000 len 000100"]);
  await panel(page, "Members").getByText("C4999").click();
  await page.getByRole("textbox", { name: "Go to offset" }).fill("f0");
  await texts(panel(page, "Bytes").locator(".offset").last()).toEqual(["0000F0"]);
});

test("files can be dropped, and a damaged one is refused by name", async () => {
  const page = await openPage("/");
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "cut.xmi"));
      return transfer;
    },
    [...fixture("sample.xmi").subarray(0, 4000)],
  );
  await page.locator(".drop-zone").nth(1).dispatchEvent("drop", { dataTransfer });
  await texts(page.getByRole("alert")).toEqual([expect.stringMatching(/^cut\.xmi: .*damaged or cut off/)]);
});

test("markup in a deck or a file name stays text", async () => {
  const page = await openWithFiles(
    file(`${MARKUP}.zap`, ` NAME PAYROLL\n VER ${MARKUP}\n`),
    file(MARKUP, fixture("sample.xmi")),
  );
  await button(page, "Verify").click();
  await texts(page.locator(".card.bad")).toEqual([`2 VER ${MARKUP}`]);
  expect(await page.locator("main img").count()).toBe(0);
});

test("10,000 zaps on 30 MiB show their upload, and only the rows in view exist", async () => {
  const size = 30 * 1024 * 1024;
  const offsets = Array.from({ length: 10_000 }, (_, n) =>
    (size - 1 - (9_999 - n) * 3000).toString(16).padStart(8, "0"),
  );
  const deck = offsets.map((offset) => ` NAME BIG\n VER ${offset} 07\n REP ${offset} C1\n`).join("");
  const page = await openWithFiles(file("many.zap", deck), file("big.bin", Buffer.alloc(size, 7)));
  const network = await page.context().newCDPSession(page);
  await network.send("Network.enable");
  const slow = { offline: false, latency: 0, downloadThroughput: -1, uploadThroughput: size / 2 };
  await network.send("Network.emulateNetworkConditions", slow);
  await button(page, "Verify").click();
  await page.getByText(/^Sending .* of 30\.\d MiB$/).waitFor();
  await page.getByText("10,000 not applied").waitFor();

  await page.getByRole("listbox", { name: "Zaps" }).press("End");
  await texts(page.locator(".zaps [aria-selected=true]")).toEqual(["29998 BIG ○ not applied"]);
  await texts(page.locator(".card.selected").last()).toEqual(["30000 REP 01dfffff C1"]);
  await texts(panel(page, "Bytes").locator(".line").last()).toEqual([expect.stringMatching(/^1DFFFF0 \+ .*07C1 /)]);
  expect(await page.locator(".row").count()).toBeLessThan(100);
});

test("it works by keyboard alone", async () => {
  const page = await openPage("/");
  async function tabTo(locator) {
    await locator.waitFor();
    for (let tabs = 0; !(await locator.evaluate((element) => element === document.activeElement)); tabs++) {
      expect(tabs).toBeLessThan(40);
      await page.keyboard.press("Tab");
    }
  }
  await tabTo(button(page, "Load the sample"));
  await page.keyboard.press("Enter");
  await page.getByText("4 not applied").waitFor();
  await tabTo(button(page, "Apply"));
  await page.keyboard.press("Enter");
  await page.getByText("4 applied now").waitFor();
  await tabTo(page.getByRole("listbox", { name: "Zaps" }));
  await page.keyboard.press("ArrowDown");
  await texts(changed(page, "after")).toEqual(["D0"]);
});

test.each([
  ["light", "rgb(244, 245, 247)"],
  ["dark", "rgb(16, 19, 24)"],
])("it fits 380 pixels, in %s", async (colorScheme, background) => {
  const page = await openPage("/", { colorScheme, viewport: { width: 380, height: 700 } });
  await button(page, "Load the sample").click();
  await texts(changed(page, "after")).toContain("F1");
  expect(await fitsWindow(page)).toBe(true);
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(background);
});
