import { CASHSHARE, CVAR, FIT, OPTWEIGHTS, PVAR, SRATIO, STABLEDIST, STABLEINV } from "../../src/functions";
import { asRange, simulatedHistory } from "../support/history";
import { column, expectNear, refusal } from "../support/results";
import { stableDraws } from "../support/stable";

const history = simulatedHistory(400);
const returns = asRange(history);
const weights = [[0.5, 0.7, -0.2]];
const law = (text) => [
  ["Asset", "Distribution"],
  ["Index", text],
];

describe("Mittnik, Rachev and Schwartz, from the rounded parameters of their Table 1", () => {
  const indices = {
    "S&P": { normal: law("normal(0.032, 0.93)"), stable: law("stable(1.71, 0.004, 0.512, 0.036)"), loss: 1.384 },
    DAX: { normal: law("normal(0.026, 1.002)"), stable: law("stable(1.82, -0.084, 0.592, 0.027)"), loss: 1.508 },
    CAC: { normal: law("normal(0.028, 1.198)"), stable: law("stable(1.78, -0.153, 0.698, 0.027)"), loss: 1.819 },
  };

  async function expectShares(name, aversion, options, normal, stable) {
    const share = (table) => CASHSHARE(table, aversion, null, null, 0.06 / 360, options);
    expect(Math.abs((await share(indices[name].normal)) - normal)).toBeLessThan(0.001);
    expect(Math.abs((await share(indices[name].stable)) - stable)).toBeLessThan(0.015);
  }

  test.each([
    ["S&P", 0.99, 2.559],
    ["S&P", 0.95, 1.309],
    ["DAX", 0.99, 2.464],
    ["DAX", 0.95, 1.449],
    ["CAC", 0.99, 3.195],
    ["CAC", 0.95, 1.756],
  ])("Table 2: %s at %p", async (name, confidence, printed) => {
    expectNear(await PVAR(indices[name].stable, null, confidence, "stable"), printed, 0.01);
  });

  test.each([
    ["S&P", 0.03, 0.159, 0.505],
    ["S&P", 0.04, 0.527, 0.721],
    ["S&P", 0.05, 0.697, 0.822],
    ["S&P", 0.1, 0.924, 0.955],
    ["DAX", 0.03, 0.557, 0.605],
    ["DAX", 0.04, 0.751, 0.778],
    ["DAX", 0.05, 0.841, 0.858],
    ["DAX", 0.1, 0.96, 0.964],
    ["CAC", 0.02, 0.323, 0.567],
    ["CAC", 0.04, 0.831, 0.892],
    ["CAC", 0.1, 0.973, 0.983],
  ])("Table 3: %s at aversion %p", (name, aversion, normal, stable) =>
    expectShares(name, aversion, null, normal, stable),
  );

  test.each([
    ["S&P", 0.3, 0.325, 0],
    ["S&P", 1, 0.483, 0.496],
    ["S&P", 2, 0.53, 0.724],
    ["S&P", 15, 0.613, 0.981],
    ["DAX", 0.2, 0.266, 0],
    ["DAX", 0.5, 0.432, 0.355],
    ["DAX", 1, 0.495, 0.514],
    ["DAX", 15, 0.616, 0.967],
    ["CAC", 0.2, 0.231, 0],
    ["CAC", 0.5, 0.419, 0.375],
    ["CAC", 1, 0.484, 0.562],
    ["CAC", 15, 0.61, 0.978],
  ])("Table 4: %s at aversion %p", (name, aversion, normal, stable) =>
    expectShares(name, aversion, `loss=${indices[name].loss}`, normal, stable),
  );
});

test("STABLEDIST and STABLEINV scale and shift mpmath's values", async () => {
  expectNear(await STABLEDIST(1 + 2 * 0.7, 0.8, -0.4, 2, 1), 0.8953906403304714);
  expectNear(await STABLEDIST(1 + 2 * 0.7, 0.8, -0.4, 2, 1, false), 0.040089743683484454 / 2);
  expectNear(await STABLEINV(0.8953906403304714, 0.8, -0.4, 2, 1), 1 + 2 * 0.7);
});

test.each([
  [() => STABLEDIST(0, 2.3, 0), /^alpha: 2.3/],
  [() => STABLEDIST(0, 0, 0), /^alpha: 0/],
  [() => STABLEDIST(0, 1.5, -1.1), /^beta: -1.1/],
  [() => STABLEDIST(0, 1.5, 0, 0), /^scale: 0/],
  [() => STABLEINV(1, 1.5, 0), /^probability: 1/],
  [() => CASHSHARE(returns, -1), /^aversion: -1/],
])("bad input %# is refused by name", (call, message) =>
  expect(call()).rejects.toMatchObject(refusal("#VALUE!", message)),
);

test("CASHSHARE gives a row per asset, where an asset without the moment fails alone", async () => {
  const table = [...law("stable(1.4, 0, 1, 0.1)"), ["Other", "normal(0.1, 1)"]];
  const [[heavy, light]] = await CASHSHARE(table, 0.2, null, null, 0, "power=2");
  expect(heavy).toMatch(/^#N\/A: power/);
  expectNear(light, 1 - 0.1 / (2 * 0.2));
});

test("CASHSHARE takes cash over the horizon and on the sum of the weights", async () => {
  const table = [
    ["Asset", "Mean", "StDev"],
    ["Fund", 0.05, 0.2],
  ];
  const share = await CASHSHARE(table, 0.01, 100, "normal", 0.01, "power=2; horizon=4");
  expectNear(share, 1 - (100 * 4 * 0.04) / (2 * 0.01 * 4 * 20 ** 2));
});

describe("the model stable", () => {
  test("a FIT passed back gives each asset's figures, long or short and over a horizon", async () => {
    const table = await FIT(returns, "stable");
    for (const held of [[["Stocks", 2]], [["Gold", -1]]]) {
      expectNear(
        await CVAR(table, held, 0.99, "stable", "horizon=5"),
        await CVAR(returns, held, 0.99, "stable", "horizon=5"),
        1e-7,
      );
    }
    await expect(PVAR(table, weights, 0.99, "stable")).rejects.toMatchObject(refusal("#VALUE!", /one asset at a time/));
  });

  test("a constant column survives FIT", async () => {
    const table = await FIT(
      asRange({ ...history, columns: history.columns.with(2, new Float64Array(400).fill(1e-4)) }),
      "stable",
    );
    expect(await PVAR(table, [["Gold", 1]], 0.99, "stable")).toBe(-1e-4);
  });

  test("with alpha below 1 there is a VaR, but no mean", async () => {
    const wild = Array.from(stableDraws(0.8, 0, 300), (draw) => [draw]);
    expect(await PVAR(wild, null, 0.95, "stable")).toBeGreaterThan(5);
    await expect(SRATIO(wild, null, 0.95, "stable")).rejects.toMatchObject(refusal("#N/A", /has no mean/));
    await expect(CVAR(wild, null, 0.95, "stable")).rejects.toMatchObject(refusal("#N/A", /has no mean/));
    await expect(PVAR(wild, null, 0.95, "stable-index")).rejects.toMatchObject(refusal("#N/A", /alpha above 1/));
  });
});

describe.each([
  ["normal-index", 0.02150090926769162, 0.04685165275980171],
  ["stable-index", 0.02389913149365246, 0.055529487684764185],
])("%s", (model, daily, weekly) => {
  test("the VaR is that of NumPy's least squares and SciPy's fit", async () => {
    expectNear(await PVAR(returns, weights, 0.99, model), daily, 1e-6);
    expectNear(await PVAR(returns, weights, 0.99, model, "horizon=5"), weekly, 1e-6);
  });

  test("a FIT passed back gives the same, also where an asset is not held", async () => {
    const table = await FIT(returns, model);
    for (const held of [weights, [[0.4, 0, 0.6]]]) {
      expectNear(await CVAR(table, held, 0.99, model), await CVAR(returns, held, 0.99, model));
    }
  });

  test("the default index is the average of all assets, also where one that is not held has gaps", async () => {
    const gappy = returns.map((row, t) => (t % 9 === 5 ? row.with(2, null) : row));
    const held = [[0.4, 0, 0.6]];
    expectNear(await PVAR(gappy, held, 0.99, model), await PVAR(await FIT(gappy, model), held, 0.99, model));
  });

  test("the optimum under a limit meets it, and no portfolio on a grid within it earns more", async () => {
    const table = await FIT(returns, model);
    const mean = (held) => column(table, "Mean").reduce((total, value, i) => total + value * held[i], 0);
    const best = column(await OPTWEIGHTS(table, 0.99, model, 0, null, "objective=maxreturn; limit=0.015"), "Weight");
    expectNear(await PVAR(table, [best], 0.99, model), 0.015, 1e-6);
    for (let i = 0; i <= 8; i++) {
      for (let j = 0; i + j <= 8; j++) {
        const held = [i / 8, j / 8, (8 - i - j) / 8];
        if (mean(held) > mean(best)) expect(await PVAR(table, [held], 0.99, model)).toBeGreaterThan(0.015);
      }
    }
  });
});

test("one asset under normal-index is the normal model", async () => {
  const stocks = returns.map((row) => row.slice(0, 2));
  expectNear(await PVAR(stocks, null, 0.99, "normal-index"), await PVAR(stocks, null, 0.99, "normal"));
});

describe("a table for stable-index", () => {
  const table = [
    ["Asset", "Mean", "Loading", "Residual scale", "Index scale", "Alpha"],
    ["A", 0.1, 4, 9, 1, 1.5],
    ["B", 0.2, -1, 4, 1, 1.5],
  ];

  test("gives the covariations bᵢ·sign(bⱼ)·|bⱼ|^(α−1)·σ₀^α, plus σᵢ^α on the diagonal", async () => {
    const [, [, aa, ab], [, ba, bb]] = await FIT(table, "stable-index", "output=covariation");
    [35, -4, -2, 9].forEach((expected, i) => expectNear([aa, ab, ba, bb][i], expected));
  });

  test("has no variance, needs one alpha, and does not pass for normal-index", async () => {
    await expect(OPTWEIGHTS(table, 0.95, "stable-index", 0, null, "objective=minvariance")).rejects.toMatchObject(
      refusal("#N/A", /infinite variance/),
    );
    await expect(PVAR(table.with(2, table[2].with(5, 1.7)), [[1, 1]])).rejects.toMatchObject(
      refusal("#VALUE!", /Alpha is 1.5 for A but 1.7 for B/),
    );
    await expect(PVAR(table, [[1, 1]], 0.95, "normal-index")).rejects.toMatchObject(
      refusal("#VALUE!", /without Alpha/),
    );
  });
});
