import { ALLOCATE, CVAR, FRONTIER, LENDAMOUNT, OPTWEIGHTS, PVAR } from "../../src/functions";
import { MODEL_NAMES } from "../../src/sheet/models";
import { asRange, NAMES, simulatedHistory } from "../support/history";
import { column, expectNear, records, refusal } from "../support/results";

const returns = asRange(simulatedHistory(400));
const RATE = 0.0001;
const fund = (mean, stdev) => [
  ["Asset", "Mean", "StDev"],
  ["Mix", mean, stdev],
];
const money = (row) => [NAMES.map((name) => 1000 * row[name])];

test.each([
  [0.95, "normal", 44.43],
  [0.975, "normal", 203.82],
  [0.99, "normal", 333.17],
  [0.95, "t", -9.45],
  [0.975, "t", 216.76],
  [0.99, "t", 406.8],
])("the loan at %p under %s is that of Huisman, Koedijk and Pownall's Table 2", async (confidence, model, printed) => {
  const lent = await LENDAMOUNT(fund(0.000467, 0.004637), 6.836, 1000, 1, confidence, model, 0.000137);
  expect(Math.abs(lent - printed)).toBeLessThan(0.15);
});

test.each([
  [6.836, 0],
  [10.016, 313.2],
  [11.4, 395.59],
])("a VaR of %p gives the loan of their Table 1", async (loss, printed) => {
  expect(await LENDAMOUNT(fund(-loss / 1000, 0), 6.836, 1000, 1, null, null, 0.000137)).toBeCloseTo(printed, 1);
});

test.each(MODEL_NAMES)("under %s the holdings and the loan together have a VaR equal to the limit", async (model) => {
  const options = "draws=2000; effort=fast";
  const [row] = records(await ALLOCATE(returns, 7, 1000, 0.975, model, RATE, null, options));
  expectNear((await PVAR(returns, money(row), 0.975, model, options)) - row.Lend * RATE, 7, 1e-6);
  expectNear(row["Cash share"] + row.Stocks + row.Bonds + row.Gold, 1);
  expectNear(row["Expected gain"], 1000 * RATE + row.Ratio * (7 + 1000 * RATE));
});

test("the limit holds as well from another reference, for shortfall, and under another sizing model", async () => {
  const decide = async (options) => records(await ALLOCATE(returns, 7, 1000, 0.95, "normal", RATE, null, options))[0];
  const fromMean = await decide("reference=mean");
  expectNear(await PVAR(returns, money(fromMean), 0.95, "normal", "reference=mean"), 7);
  const fromRate = await decide("reference=0.002");
  expectNear((await PVAR(returns, money(fromRate), 0.95, "normal")) - fromRate.Lend * RATE + 2, 7);
  const shortfall = await decide("measure=cvar");
  expectNear((await CVAR(returns, money(shortfall), 0.95, "normal")) - shortfall.Lend * RATE, 7);
  const sized = await decide("sizing=filtered");
  expectNear((await PVAR(returns, money(sized), 0.95, "filtered")) - sized.Lend * RATE, 7);
  expect(sized.Note).toMatch(/"filtered"/);
});

test("a range of confidences gives a row each, which LENDAMOUNT and OPTWEIGHTS agree with", async () => {
  const table = await ALLOCATE(returns, 7, 1000, [[95], [0.99]], null, RATE);
  expect(column(table, "Confidence")).toEqual([0.95, 0.99]);
  for (const row of records(table)) {
    const weights = await OPTWEIGHTS(returns, row.Confidence, null, RATE);
    expectNear(await LENDAMOUNT(returns, 7, 1000, weights, row.Confidence, null, RATE), row.Lend);
    expect(await LENDAMOUNT(returns, 7, 1000, null, row.Confidence, null, RATE)).toBe(row.Lend);
    expect(row.Note).toMatch(/in-sample/);
  }
});

test.each(["normal", "historical"])(
  "where the cap on borrowing binds, no mix of a grid earns more under %s",
  async (model) => {
    const [row] = records(await ALLOCATE(returns, 12, 1000, 0.95, model, RATE, null, "borrow=0.1"));
    expect(row.Lend).toBeGreaterThanOrEqual(-100 - 1e-9);
    expect((await PVAR(returns, money(row), 0.95, model)) - row.Lend * RATE).toBeLessThanOrEqual(12 + 1e-9);
    const means = NAMES.map((_, i) => returns.slice(1).reduce((total, cells) => total + cells[i + 1], 0) / 400);
    for (let stocks = 0; stocks <= 20; stocks++) {
      for (let bonds = 0; stocks + bonds <= 20; bonds++) {
        const mix = [stocks / 20, bonds / 20, (20 - stocks - bonds) / 20];
        const held = Math.min(1100, (12 + 1000 * RATE) / (RATE + (await PVAR(returns, [mix], 0.95, model))));
        const gain = held * mix.reduce((total, weight, i) => total + weight * means[i], 0) + (1000 - held) * RATE;
        expect(gain).toBeLessThanOrEqual(row["Expected gain"] + 1e-9);
      }
    }
  },
);

test("a portfolio that beats cash even in the tail has no loan, until borrowing is capped", async () => {
  await expect(LENDAMOUNT(fund(0.5, 0.01), 7, 1000, 1)).rejects.toMatchObject(refusal("#N/A", /borrow=/));
  expect(column(await ALLOCATE(fund(0.5, 0.01), 7, 1000, null, null, null, null, "borrow=0.5"), "Lend")).toEqual([
    -500,
  ]);
});

test("FRONTIER's figures are those of its weights", async () => {
  const points = records(await FRONTIER(returns, 0.99, "t", RATE, null, "points=4"));
  expect(points).toHaveLength(4);
  for (const point of points) {
    expectNear(1000 * point.VaR, await PVAR(returns, money(point), 0.99, "t"));
    expectNear(1000 * point["Historical VaR"], await PVAR(returns, money(point), 0.99));
    expectNear(point.Ratio, (point.Mean - RATE) / (RATE + point.VaR));
  }
});

test.each([
  ["a limit that the ratio ignores", () => OPTWEIGHTS(returns, null, null, 0, null, "limit=0.01"), "#VALUE!", /limit/],
  ["a target on a frontier", () => FRONTIER(returns, null, null, 0, null, "target=0.01"), "#VALUE!", /target/],
  [
    "utility without aversion",
    () => OPTWEIGHTS(returns, null, null, 0, null, "objective=utility"),
    "#VALUE!",
    /aversion/,
  ],
  ["a loss typed as negative", () => ALLOCATE(returns, -7, 1000), "#N/A", /positive loss/],
  ["no wealth", () => ALLOCATE(returns, 7, 0), "#VALUE!", /wealth/],
  ["a net short book", () => LENDAMOUNT(returns, 7, 1000, [[-1, 0.5, 0]]), "#VALUE!", /net long/],
  [
    "calibrating a table",
    () => ALLOCATE(fund(0.01, 0.1), 7, 1000, null, null, 0, null, "calibrate=yes"),
    "#VALUE!",
    /history/,
  ],
])("%s is refused with its cause", async (_, call, code, message) => {
  await expect(call()).rejects.toMatchObject(refusal(code, message));
});
