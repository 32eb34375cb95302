import { seeded } from "../../src/core/numerics/random";
import { CATALOG } from "../../src/sheet/catalog";
import { isCellError } from "../../src/sheet/cells";
import { evaluate } from "../../src/sheet/evaluate";
import { exampleRange } from "../../src/sheet/samples";
import { useBrowser } from "./harness";

const browser = useBrowser();
let visit: Awaited<ReturnType<typeof browser.openPlayground>>;
let page: typeof visit.page;
let sheet: typeof visit.sheet;

beforeAll(async () => {
  ({ page, sheet } = visit = await browser.openPlayground());
});

afterEach(() => {
  expect(visit.blocked).toEqual([]);
  expect(visit.errors.splice(0)).toEqual([]);
});

const status = () => page.locator("#status").innerText();
const near = (value: number, digits = 9) => expect.closeTo(value, digits);

/** Uncorrelated assets. Under the normal model the best weights are then in proportion to mean / variance. */
const ASSUMPTIONS = [
  ["Asset", "Mean", "StDev", "A", "B"],
  ["A", 0.04, 0.2, 1, 0],
  ["B", 0.03, 0.1, 0, 1],
];

/** -5.0%, -4.9%, …, 5.0%, whose 5th percentile is -4.5%. */
const LADDER = Array.from({ length: 101 }, (_, i) => [(i - 50) / 1000]);

function noise(rows: number, columns: number) {
  const random = seeded(1);
  return Array.from({ length: rows }, () => Array.from({ length: columns }, () => (random() - 0.49) / 20));
}

test("opens on a sample whose formulas have results", async () => {
  const [, ...weights] = (await sheet.values("F10:G13")) as [string, number][];
  expect(weights.map(([name]) => name)).toEqual(["Stocks", "Bonds", "Gold"]);
  expect(weights.reduce((sum, [, weight]) => sum + weight, 0)).toBeCloseTo(1, 9);
  const [[expected]] = await evaluate("PVAR", [exampleRange("returns"), weights, 0.975]);
  expect(await sheet.value("G15")).toBeCloseTo(expected as number, 9);
  expect((await sheet.values("F3:L24")).flat().filter((cell) => String(cell).startsWith("#"))).toEqual([]);
});

test("a typed RISK.OPTWEIGHTS spills, and follows a typed change to its input", async () => {
  await sheet.load("Typed", ASSUMPTIONS);
  await sheet.goTo("A6");
  await page.keyboard.type("=RISK.OPTW", { delay: 40 });
  const { summary, parameters } = CATALOG.find(({ name }) => name === "OPTWEIGHTS")!;
  await page.getByText(summary).first().waitFor();
  await page.keyboard.type("EIGHTS(", { delay: 40 });
  await page.getByText("RISK.OPTWEIGHTS(data,[confidence],").first().waitFor();
  await page.getByText(parameters[0].help).first().waitFor({ state: "attached" });
  await page.keyboard.type("A1:E3,0.99)", { delay: 40 });
  // The list of suggestions lags behind the keys, and while it shows, Enter picks from it.
  await page.waitForTimeout(500);
  await page.locator("ul[data-u-comp=sheets-formula-editor]").waitFor({ state: "hidden" });
  await page.keyboard.press("Enter");
  await sheet.until('playground.range("A6").getFormula() === "=RISK.OPTWEIGHTS(A1:E3,0.99)"');
  const spill = (a: number) => [
    ["Asset", "Weight"],
    ["A", near(a, 6)],
    ["B", near(1 - a, 6)],
  ];
  expect(await sheet.values("A6:B8")).toEqual(spill(1 / 4));

  await sheet.goTo("B2");
  await page.keyboard.type("0.12\n", { delay: 40 });
  await sheet.until('playground.range("B2").getValue() === 0.12');
  expect(await sheet.values("A6:B8")).toEqual(spill(1 / 2));
});

test("a change reaches the end of a chain of formulas over spilled cells", async () => {
  await sheet.load("Chain", [[100], [110], [132], [171.6], [240.24]]);
  await sheet.set("C1", '=RISK.RETURNS(A1:A5, "labels=no")');
  await sheet.set("D1", '=RISK.RETURNS(C2:C4, "labels=no; data=prices")');
  await sheet.set("E1", "=D2:D3*2");
  await sheet.set("F1", "=E1+E2");
  expect(await sheet.value("F1")).toBeCloseTo(2 * (0.4 / 0.3 - 1), 9);
  await sheet.set("A5", 171.6 * 1.6);
  expect(await sheet.value("F1")).toBeCloseTo(2 * (0.6 / 0.3 - 1), 9);
});

test("a slow formula over RAND comes to rest", async () => {
  await sheet.load("Random", [[null]]);
  await sheet.enter("A1", Array(150).fill(Array(8).fill("=(RAND()-0.45)/20")));
  await sheet.set("J1", [["=RISK.OPTWEIGHTS(A1:H150)", null, "=SUM(K2:K9)"]]);
  expect(await sheet.value("L1")).toBeCloseTo(1, 9);
  await sheet.set("A1", Array(150).fill(Array(12).fill(null)));
});

test("a blank is a gap, not a zero, and an omitted argument takes its default", async () => {
  await sheet.load(
    "Blanks",
    LADDER.flatMap((row) => [row, [null]]),
  );
  await sheet.set("C1", [["=RISK.PVAR(A1:A202)", "=RISK.PVAR(A:A,,0.9)", "=RISK.PVAR(A1:A5000, H1, H2, H3)"]]);
  expect(await sheet.values("C1:E1")).toEqual([[near(0.045), near(0.04), near(0.045)]]);
});

test("data may be an address or a name in text, and the formula follows its cells", async () => {
  await sheet.load("Q1 '24", LADDER);
  await page.evaluate(
    `playground.univer.getActiveWorkbook().insertDefinedName("Ladder", "'Q1 ''24'!$A$1:$A$101") && 0`,
  );
  const formulas = ["A1:A101", "'Q1 ''24'!A:A", "ladder"].map((text) => `=RISK.PVAR("${text}")`);
  await sheet.set("C1", [formulas]);
  expect(await sheet.values("C1:E1")).toEqual([Array(3).fill(near(0.045))]);
  await sheet.set("A101", -1e-1);
  expect(await sheet.values("C1:E1")).toEqual([Array(3).fill(near(0.046))]);
  await sheet.set("C1", '=RISK.PVAR("Nowhere!A1:A9")');
  expect(await status()).toContain('no sheet named "Nowhere"');
});

test("names that look like arrays, formulas or numbers stay text", async () => {
  const names = ["{1,2}", "=1+1", "007"];
  const table = [["Asset", "Mean", "StDev"], ...names.map((name) => [name, 0.05, 0.1])];
  await sheet.load("Names", table);
  await sheet.set("E1", '=RISK.OPTWEIGHTS(A1:C4,,,,,"correlation=0")');
  expect((await sheet.values("A2:A4")).flat()).toEqual(names);
  expect((await sheet.values("E2:E4")).flat()).toEqual(names);
});

test("an error shows its message, also after its cell moves, and goes when it is mended", async () => {
  await sheet.load("Errors", LADDER);
  await sheet.set("C1", [["=RISK.PVAR(A1:A101,,0.05)"], ["=RISK.PVAR(A1:A101,,0.999)"]]);
  expect(await sheet.values("C1:C2")).toEqual([["#VALUE!"], ["#N/A"]]);
  await sheet.select("C1");
  expect(await status()).toMatch(/^#VALUE! in C1\. confidence/);
  await page.evaluate("playground.univer.getActiveWorkbook().getActiveSheet().insertRows(0, 2) && 0");
  await sheet.settled();
  await sheet.select("C4");
  expect(await status()).toMatch(/^#N\/A in C4\. \w+/);
  await sheet.set("C3", [["=NA()"], ["=RISK.PVAR(A3:A103)"]]);
  expect(await status()).toMatch(/^Type =RISK\./);
});

test("an asset without an answer fails its own cell alone", async () => {
  await sheet.load("Partly", [["Long", "Short"], ...LADDER.map(([value], i) => [value, i < 5 ? value : null])]);
  await sheet.set("D1", "=RISK.PVAR(A1:B102)");
  expect(await sheet.values("D1:E1")).toEqual([[near(0.045), "#N/A"]]);
  expect(await status()).toMatch(/^#N\/A in E1\. \w+/);
});

test("a table spills past the sheet's last row", async () => {
  await sheet.load("Edge", [[100], [110], [121], [133.1]]);
  await sheet.set("A1004", '=RISK.RETURNS(A1:A4, "labels=no")');
  expect(await sheet.values("A1004:A1006")).toEqual(Array(3).fill([near(0.1)]));
});

test("effort=exact loads the solver in the worker, and not before", async () => {
  const solvers = () => visit.requests.filter((url) => url.endsWith(".wasm"));
  const data = exampleRange("returns").slice(0, 121);
  const fresh = await browser.openPlayground();
  expect(fresh.requests.filter((url) => url.endsWith(".wasm"))).toEqual([]);
  await fresh.page.close();
  await sheet.load("Exact", data);
  await sheet.set("F1", '=RISK.ALLOCATE(A1:D121, 5, 1000, 0.95, "historical", 0, , "effort=exact")');
  const [header, row] = await sheet.values("F1:O2");
  expect(row[header.indexOf("Note")]).toMatch(/proven/i);
  const [, expected] = await evaluate("ALLOCATE", [data, 5, 1000, 0.95, "historical", 0, null, "effort=exact"]);
  expect(row[header.indexOf("Ratio")]).toBeCloseTo(expected[header.indexOf("Ratio")] as number, 9);
  expect(solvers()).not.toEqual([]);
});

test("a long search holds up no other cell, and stops when its formula goes", async () => {
  await sheet.load("Long", noise(1500, 25));
  const search = '=RISK.OPTWEIGHTS(A1:Y1500, 0.9, "historical", 0, , "effort=exact; seconds=100")';
  await sheet.enter("AA1", search);
  await page.locator("#status.busy").waitFor();
  await sheet.enter("AD1", [["=RISK.STABLEDIST(0, 2, 0)", "=RISK.PVAR(A1:Y1500, AA1:AB26)"]]);
  await sheet.until('playground.range("AD1").getValue() === 0.5');
  expect(await page.evaluate('["AA1", "AE1"].map((cell) => playground.range(cell).getValue())')).toEqual([
    "#GETTING_DATA",
    "#GETTING_DATA",
  ]);

  const stopped = Promise.race(page.workers().map((worker) => new Promise((done) => worker.on("close", done))));
  await sheet.set("AA1", [[null, null, null, null, null]]);
  await stopped;
  expect(await status()).toMatch(/^Type =RISK\./);
}, 60_000);

test("a result that an IF no longer wants is not waited for", async () => {
  const search = 'RISK.OPTWEIGHTS(D1:O400, 0.9, "historical", 0, , "effort=exact; seconds=2")';
  await sheet.load(
    "Unwanted",
    noise(400, 12).map((row, i) => [i === 0 ? 1 : null, null, null, ...row]),
  );
  await sheet.enter("B1", `=IF(A1=1, ${search}, "off")`);
  await page.locator("#status.busy").waitFor();
  await sheet.set("A1", 0);
  expect(await sheet.value("B1")).toBe("off");
});

describe("the example gives the same cells as in Node", () => {
  test.each(CATALOG.map((definition) => [definition.name, definition] as const))("%s", async (name, { example }) => {
    const args = example.map((arg) => (typeof arg === "object" && arg ? exampleRange(arg.range) : arg));
    const texts: string[] = [];
    for (const arg of args) {
      if (!Array.isArray(arg)) texts.push(arg === null ? "" : JSON.stringify(arg));
      else texts.push(`'${await sheet.load("Data", arg)}'!${await sheet.address(arg.length, arg[0].length)}`);
    }
    await sheet.load(name, [[null]]);
    await sheet.set("A1", `=RISK.${name}(${texts.join(",")})`);
    const expected = await evaluate(name, args);
    expect(await sheet.values(await sheet.address(expected.length, expected[0].length))).toEqual(
      expected.map((row) =>
        row.map((cell) => (isCellError(cell) ? cell.code : typeof cell === "number" ? near(cell, 6) : cell)),
      ),
    );
  });
});
