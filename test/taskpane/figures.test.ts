import { readFileSync } from "node:fs";
import * as path from "node:path";
import { evaluate } from "../../src/sheet/evaluate";
import { exampleRange, SAMPLES } from "../../src/sheet/samples";
import { readBacktest, verdict } from "../../src/taskpane/figures/backtest";
import { calls, termsOf } from "../../src/taskpane/figures/calls";
import { decide } from "../../src/taskpane/figures/decision";
import {
  deviations,
  leastVariance,
  placeAssets,
  placeWithCash,
  traceFrontier,
} from "../../src/taskpane/figures/frontier";
import { chooseBins, histogram, probabilities } from "../../src/taskpane/figures/tails";
import { messageOf } from "../../src/taskpane/host";
import type { Form } from "../../src/taskpane/state/form";
import { dataProblems, limitProblems, riskProblems } from "../../src/taskpane/state/problems";
import { PRESETS, type PresetName } from "../../src/taskpane/state/samples";
import { decisionSentence } from "../../src/taskpane/wording";
import { format, runner, setting } from "./setting";

/** The normal quantile at 95%. */
const Z = 1.6448536269514722;
const FUND = [
  ["Asset", "Mean", "StDev"],
  ["Fund", 0.1, 0.2],
];
const YEARLY = { periodsPerYear: 1, wealth: 100, riskFree: 0.03 };

async function decisionFor(cells: Parameters<typeof setting>[0], fields: Partial<Form>) {
  const { form, question } = setting(cells, fields);
  const decision = await decide(runner, question, form.point);
  return { ...decision, question, sentence: decisionSentence(decision, question, format) };
}

const sample = (name: PresetName) => decisionFor(SAMPLES[name].cells(), PRESETS[name].form);

describe("the samples", () => {
  test.each(Object.keys(PRESETS) as PresetName[])("%s needs no further input, and keeps its limit", async (name) => {
    const { form, data } = setting(SAMPLES[name].cells(), PRESETS[name].form);
    expect({ ...dataProblems(form, data), ...riskProblems(form, data), ...limitProblems(form, data, format) }).toEqual(
      {},
    );
    expect(data.warnings).toEqual([]);
    const { risk, lend, gain, question } = await sample(name);
    expect(risk).toBeGreaterThan(0);
    expect(risk).toBeLessThanOrEqual(question.varLimit);
    expect(lend).toBeGreaterThanOrEqual(0);
    expect(gain).toBeGreaterThan((question.wealth * form.riskFree) / question.periodsPerYear);
  });

  test("the tutorial quotes the decision that the first one gives", async () => {
    const tutorial = readFileSync(path.join(__dirname, "../../docs/tutorial.md"), "utf8");
    expect(tutorial).toContain((await sample("prices")).sentence);
  });

  test("Chow and Kritzman's gives the weights of Exhibit 1, and the VaR that follows from its inputs", async () => {
    const { amounts, sentence } = await sample("assumptions");
    [20.7, 30.73, 48.57].forEach((printed, i) => expect(Math.abs(amounts[i] - printed)).toBeLessThan(0.01));
    expect(sentence).toBe("Hold 49% Asset 3, 31% Asset 2 and 21% Asset 1: the one-year 95% VaR is then 7.25.");
  });

  test("Kaplanski's has the least VaR where the paper's gross values do (SciPy), and the least variance elsewhere", async () => {
    const { amounts, risk, question } = await sample("lognormals");
    expect(amounts[0]).toBeCloseTo(64.8515, 2);
    expect(risk).toBeGreaterThan(0);
    const [x, y] = [
      [2.4, 0.136],
      [2.3, 0.15],
    ].map(([m, s]) => Math.exp(2 * m + s * s) * Math.expm1(s * s));
    expect((await leastVariance(runner, question)).weights[0]).toBeCloseTo(y / (x + y), 5);
  });
});

describe("against the closed form for one normal asset", () => {
  test("the loan that meets the limit", async () => {
    const { lend, sentence } = await decisionFor(FUND, { ...YEARLY, varLimit: 10 });
    expect(lend).toBeCloseTo(100 - (10 + 3) / (0.03 - 0.1 + Z * 0.2), 9);
    expect(sentence).toBe("Hold 50% Fund and lend 49.80: the one-year 95% VaR is then 10.00.");
  });

  test.each([1, 4])("the VaR short of the limit where borrowing is capped, over %d years", async (horizon) => {
    const { lend, risk } = await decisionFor(FUND, { ...YEARLY, horizon, varLimit: 90, cash: "capped", borrow: 0.5 });
    expect(lend).toBeCloseTo(-50, 9);
    expect(risk).toBeCloseTo(150 * (Z * 0.2 * Math.sqrt(horizon) - 0.1 * horizon) + 50 * 0.03 * horizon, 8);
  });

  test("the same from the mean, where interest does not count", async () => {
    const { risk } = await decisionFor(FUND, { ...YEARLY, varLimit: 90, cash: "capped", lossFrom: "mean" });
    expect(risk).toBeCloseTo(150 * Z * 0.2, 8);
  });

  test("cash compounds where the model does", async () => {
    const { cash } = await decisionFor(FUND, { ...YEARLY, horizon: 4, varLimit: 5, model: "lognormal" });
    expect(cash?.mean).toBeCloseTo(1.03 ** 4 - 1, 12);
  });

  test("the places of the asset, and of a present portfolio with cash", async () => {
    const { question } = setting(FUND, YEARLY);
    const [asset] = await placeAssets(runner, question);
    expect([asset.mean, asset.risk]).toEqual([expect.closeTo(0.1, 12), expect.closeTo(Z * 0.2 - 0.1, 12)]);
    const { mean, risk } = await placeWithCash(runner, question, [0.6]);
    expect([mean, risk]).toEqual([expect.closeTo(0.072, 12), expect.closeTo(Z * 0.12 - 0.072, 12)]);
  });

  test("each bin's probability", async () => {
    const { question } = setting(FUND, YEARLY);
    // Edges at one deviation on each side of the mean loss.
    const shares = await probabilities(runner, question, [100], { width: 40, centres: [-50, -10, 30], valueAtRisk: 0 });
    expect(shares).toEqual([0.158655254, 0.682689492, 0.158655254].map((share) => expect.closeTo(share, 8)));
  });
});

describe("on a history", () => {
  const returns = exampleRange("returns");

  test("an adopted point has the frontier's weights, sized by LENDAMOUNT", async () => {
    const { amounts, lend, question, method } = await decisionFor(returns, {
      model: "normal",
      varLimit: 5000,
      point: 20,
    });
    const { weights } = (await traceFrontier(runner, question))[19];
    const [[expected]] = await evaluate("LENDAMOUNT", [returns, 5000, 1e6, [weights], 0.95, "normal", 0.02 / 252]);
    expect(lend).toBeCloseTo(expected as number, 5);
    amounts.forEach((amount, i) => expect(amount / (1e6 - lend)).toBeCloseTo(weights[i], 10));
    expect(method).toEqual([]);
  });

  test.each([
    ["B + A", "A", "B"],
    ["7203", "Total", "=1+1"],
    ["Min", "Max", "Asset"],
  ])("names such as %j, %j and %j change neither an adopted point nor a group's bound", async (...names) => {
    const fields = (assets: string[]) => ({ model: "normal", point: 9, bounds: [{ assets, min: null, max: 0.4 }] });
    const plain = await decisionFor(returns, fields(["Bonds", "Gold"]));
    const renamed = await decisionFor([["Date", ...names], ...returns.slice(1)], fields(names.slice(1)));
    expect(renamed.amounts).toEqual(plain.amounts);
  });

  test("a group that spells an asset's name is refused, not taken for that asset", () => {
    const bounds = [{ assets: ["A", "B"], min: null, max: 0.4 }];
    const { form, data } = setting([["Date", "A + B", "A", "B"], ...returns.slice(1)], { bounds });
    expect(limitProblems(form, data, format).bounds).toContain("Rename that asset");
  });

  test("with gaps in an asset that is not held, the optimum is placed on the frontier's rows", async () => {
    const gappy = returns.map((row, t) => (t > 0 && t < 300 ? [...row.slice(0, 3), null] : row));
    const bounds = [{ assets: ["Gold"], min: null, max: 0 }];
    const { mix, question } = await decisionFor(gappy, { model: "normal", bounds, point: 10 });
    expect(mix?.risk).toBeCloseTo((await traceFrontier(runner, question))[9].risk, 12);
  });

  test.each(["both", "none"] as const)("with cash %s, every warning of the note is passed on, whole", async (cash) => {
    const rows = returns.slice(1).map((row, t) => [...row.slice(0, 3), t < 200 ? null : row[3]]);
    const { warnings } = await decisionFor([["Date", "A", "B", "Acme Inc. Ord"], ...rows], { model: "normal", cash });
    expect(warnings).toEqual([expect.stringMatching(/^200 of 750 rows.*"Acme Inc. Ord".*\.$/)]);
  });

  test("the histogram counts every period, as a direct count does", async () => {
    const { question } = setting(returns);
    const bins = await chooseBins(runner, question, [600, 400, 0]);
    const shares = histogram(question, [600, 400, 0], bins);
    const losses = returns.slice(1).map((row) => -600 * Number(row[1]) - 400 * Number(row[2]));
    const beyond = losses.filter((loss) => loss >= bins.centres[20] - bins.width / 2).length;
    expect(750 * shares.slice(20).reduce((a, b) => a + b)).toBeCloseTo(beyond, 9);
    expect(shares.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
  });

  test("the statistics taken from WALKFORWARD's series are those of its summary, also with spells in cash", async () => {
    const { question } = setting(returns, { model: "normal", riskFree: 0.15 });
    const walk = (output: string) =>
      runner.run(
        calls.walkForward(
          termsOf(question, [
            ["window", 100],
            ["output", output],
          ]),
        ),
      );
    const summary = Object.fromEntries(await walk("summary"));
    const record = readBacktest(await walk("series"), 0.95, 1e6);
    expect(record.untested).toBeGreaterThan(0);
    expect(record).toMatchObject({
      breaches: summary.Breaches,
      expected: summary.Expected,
      kupiec: summary["Kupiec p"],
      independence: summary["Independence p"],
      zone: summary.Zone,
    });
  });

  test("where nothing beats cash, the message does not ask for a rate per period", async () => {
    const message = await decisionFor(returns, { riskFree: 0.5 }).catch(messageOf);
    expect(message).toMatch(/^No portfolio beats cash.*Check the risk-free rate/);
    expect(message).not.toMatch(/riskFree|252/);
  });

  test("returns in percent are recognised, and said to be", () => {
    const inPercent = returns.map((row, t) => row.map((cell, at) => (t && at ? 100 * Number(cell) : cell)));
    const { data } = setting(inPercent);
    expect(data).toMatchObject({ readAs: "Daily returns in percent", options: [["data", "percent"]] });
    expect(data.warnings).toEqual([expect.stringContaining("1.2 is read as 1.2%")]);
  });
});

test("deviations are the mean, mean absolute and root mean square of the gaps", () => {
  const points = [3, -4].map((gap) => ({ mean: 0, weights: [], risk: 10 + gap, historicalRisk: 10 }));
  expect(deviations(points)).toEqual({ mean: -0.5, absolute: 3.5, root: Math.sqrt(12.5) });
});

test.each([
  [{ breaches: 52 }, "The VaR held."],
  [{ breaches: 52, independence: 0.01 }, "The VaR held only on average."],
  [{ breaches: 62, kupiec: 0.09, zone: "yellow" }, "The VaR may be too low."],
  [{ breaches: 80, kupiec: 0.0001, zone: "red" }, "The VaR was too low."],
  [{ breaches: 25, kupiec: 0.0001 }, "The VaR was too cautious."],
  [{ breaches: 1, expected: 1.2 }, "Too short to tell."],
] as const)("the verdict on %j is %j", (figures, title) => {
  const usual = {
    observations: 1000,
    expected: 50,
    kupiec: 0.8,
    independence: 0.5,
    conditional: 0.5,
    zone: "green",
  } as const;
  expect(verdict({ ...usual, ...figures }, "day", format).title).toBe(title);
});
