import { MODEL_NAMES } from "../../src/sheet/models";
import { BUDGET, OPTWEIGHTS, PVAR, VARSENS } from "../../src/functions";
import { asRange, EXHIBIT, simulatedHistory } from "../support/history";
import { column, expectNear, records, refusal } from "../support/results";

const returns = asRange(simulatedHistory(400));
const MIX = [[0.207, 0.3073, 0.4857]];
const rounded = (values, digits) => values.map((value) => Number(value.toFixed(digits)));

test("mean less 2.5 variances gives the weights of Chow and Kritzman's Exhibit 1", async () => {
  const table = await OPTWEIGHTS(EXHIBIT, null, null, null, null, "objective=utility; aversion=2.5");
  expect(rounded(column(table, "Weight"), 3)).toEqual([0.207, 0.307, 0.486]);
});

test("BUDGET gives that exhibit's VaR assignments, and with given=var its exposures from them", async () => {
  const table = await BUDGET(EXHIBIT, MIX, 0.95, "lognormal", "wealth=100");
  expect(column(table, "Asset")).toEqual(["A", "B", "C", "Sum", "Portfolio"]);
  expect(rounded(column(table, "VaR"), 2)).toEqual([4.96, 4.54, 4.67, 14.16, 7.25]);
  const back = await BUDGET(EXHIBIT, [[4.9567, 4.5429, 4.6663]], 0.95, "lognormal", "given=var; wealth=100");
  expect(rounded(column(back, "Weight"), 1)).toEqual([20.7, 30.7, 48.6, 100, 100]);
});

test("an assignment that no long holding can use is refused", async () => {
  await expect(BUDGET(EXHIBIT, [[1, 1, 1]], 0.95, "lognormal", "given=var; horizon=30")).rejects.toMatchObject(
    refusal("#N/A", /no holding of A/),
  );
});

test("the paper's sensitivity replaces that column alone (its eq. 14 with eq. 9's deviation, in NumPy)", async () => {
  const paper = await VARSENS(EXHIBIT, MIX, 0.95, "lognormal", "sensitivity=chow-kritzman");
  const derivative = await VARSENS(EXHIBIT, MIX, 0.95, "lognormal");
  expect(rounded(column(paper, "Sensitivity").slice(0, 3), 4)).toEqual([0.1857, 0.0871, 0.0391]);
  expect(rounded(column(derivative, "Sensitivity").slice(0, 3), 4)).toEqual([0.1587, 0.0755, 0.0339]);
  expect(column(paper, "Component")).toEqual(column(derivative, "Component"));
});

test.each(MODEL_NAMES)("under %s the components add up, and the other columns are PVAR's", async (model) => {
  const options = "wealth=1000; reference=0.0005; draws=2000";
  const loss = (weights) => PVAR(returns, [weights], 0.975, model, options);
  const [stocks, bonds, gold, whole] = records(await VARSENS(returns, [[0.8, 0.4, -0.2]], 0.975, model, options));
  expect(whole.Component).toBe(await loss([0.8, 0.4, -0.2]));
  expectNear(stocks.Component + bonds.Component + gold.Component, whole.Component, 1e-7);
  expectNear(gold.Standalone, await loss([0, 0, -0.2]), 1e-7);
  expectNear(bonds.Incremental, whole.Component - (await loss([0.8, 0, -0.2])), 1e-6);
});

test("an asset that is not held costs no rows, and its sensitivity is the finite difference on its own", async () => {
  const gappy = returns.map((row, t) => (t > 0 && t < 100 ? row.with(3, null) : row));
  const [, , gold, whole] = records(await VARSENS(gappy, [[0.5, 0.5, 0]], 0.95, "normal"));
  expect(whole.Component).toBe(await PVAR(returns, [[0.5, 0.5, 0]], 0.95, "normal"));
  const [up, down] = await Promise.all([1e-6, -1e-6].map((step) => PVAR(gappy, [[0.5, 0.5, step]], 0.95, "normal")));
  expectNear(gold.Sensitivity, (up - down) / 2e-6, 1e-6);
});

test("labels=no leaves the numbers alone", async () => {
  const [, ...rows] = await BUDGET(EXHIBIT, MIX);
  expect(await BUDGET(EXHIBIT, MIX, null, null, "labels=no")).toEqual(rows.map((row) => row.slice(1)));
});
