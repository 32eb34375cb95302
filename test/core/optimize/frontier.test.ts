import { frontier } from "../../../src/core/optimize/frontier";
import { optimize } from "../../../src/core/optimize/optimize";
import { risk } from "../../../src/core/risk";
import { simulatedHistory } from "../../support/history";
import { expectNear } from "../../support/results";
import { expectAllowed, fit, historyOf, problemOf, scoreOf, sixAssets } from "./fixture";

const history = sixAssets();

test.each([
  ["historical", "var", {}],
  ["historical", "cvar", {}],
  ["normal", "var", {}],
  ["lognormal", "var", { horizon: 10 }],
])("%s %s: from least risk to highest mean, through the best ratio", async (name, measure, settings) => {
  const model = fit(name, history, settings);
  const problem = problemOf(model, { measure, max: 0.6 });
  const points = (await frontier(problem, 9)).map(({ weights }) => weights);
  const means = points.map((weights) => model.portfolio(weights).mean());
  const risks = points.map((weights) => risk(model.portfolio(weights), weights, problem.risk));
  expect(points).toHaveLength(9);
  points.forEach((weights) => expectAllowed(problem, weights));
  for (let k = 1; k < 9; k++) expect([means[k] > means[k - 1], risks[k] > risks[k - 1]]).toEqual([true, true]);

  const safest = { ...problem, objective: { kind: "minvar" } };
  expectNear(-risks[0], scoreOf(safest, (await optimize(safest)).weights), 1e-3);
  // D has the highest mean, and F the next.
  points[8].forEach((weight, i) => expect(weight).toBeCloseTo([0, 0, 0, 0.6, 0, 0.4][i], 7));
  const ratios = points.map((weights) => scoreOf(problem, weights));
  expectNear(Math.max(...ratios), scoreOf(problem, (await optimize(problem)).weights), 1e-8);
});

// The oracle is brute force: every mix of three assets in steps of 1%.
test.each([1, 2, 3])("no mix on a grid has a point's mean for less historical VaR (seed %i)", async (seed) => {
  const model = fit("historical", simulatedHistory(400, { seed }));
  const problem = problemOf(model);
  const figures = (weights) => {
    const portfolio = model.portfolio(weights);
    return { mean: portfolio.mean(), loss: risk(portfolio, weights, problem.risk) };
  };
  const grid = [];
  for (let a = 0; a <= 100; a++) {
    for (let b = 0; a + b <= 100; b++) grid.push(figures(Float64Array.of(a / 100, b / 100, (100 - a - b) / 100)));
  }
  const points = (await frontier(problem, 15)).map(({ weights }) => figures(weights));
  expect(points.length).toBeGreaterThan(5);
  for (const { mean, loss } of points) {
    expect(grid.filter((mix) => mix.mean >= mean && mix.loss < loss - 1e-12)).toEqual([]);
  }
});

test("there is a frontier where nothing beats cash", async () => {
  expect(await frontier(problemOf(fit("normal", history), { riskFree: 0.04 }), 5)).toHaveLength(5);
});

test("one asset that beats the other in every period is the whole frontier", async () => {
  const [first] = history.columns;
  const model = fit("historical", historyOf([first, first.map((value) => value + 0.001)]));
  expect((await frontier(problemOf(model), 5)).map(({ weights }) => [...weights])).toEqual([[0, 1]]);
});
