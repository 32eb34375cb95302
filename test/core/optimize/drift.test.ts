import fc from "fast-check";
import { dot } from "../../../src/core/numerics/linear";
import { gaussian, seeded } from "../../../src/core/numerics/random";
import { optimize } from "../../../src/core/optimize/optimize";
import { ratioGoal, riskGoal, utilityGoal } from "../../../src/core/optimize/problem/goals";
import { prepare } from "../../../src/core/optimize/problem/setup";
import { Annealer } from "../../../src/core/optimize/scenario/anneal";
import { portfolioAxes, weightAxes } from "../../../src/core/optimize/scenario/axes";
import { drift } from "../../../src/core/optimize/scenario/drift";
import { sampleOf } from "../../../src/core/optimize/scenario/sample";
import { contains } from "../../../src/core/optimize/solvers/region";
import { expectNear } from "../../support/results";
import { expectAllowed, fit, historyOf, problemOf, scoreOf, sixAssets } from "./fixture";

function driftFromCentre(problem, goalOf = riskGoal) {
  const setup = prepare(problem);
  return drift(setup, goalOf(problem.risk), sampleOf(setup), setup.centre, { work: 0 });
}

test.each([
  [{ kind: "ratio" }, ratioGoal],
  [{ kind: "minvar" }, riskGoal],
  [{ kind: "maxreturn", limit: 0.005 }, (risk) => utilityGoal(risk, 0, 0.005)],
])("drifts lead from a lesser local optimum to the one that HiGHS proves: %j", async (objective, goalOf) => {
  const problem = problemOf(fit("historical", sixAssets(120)), { objective, effort: "exact" });
  const proven = await optimize(problem);
  expect(proven.status.text).toBe("Proven optimal.");
  const [setup, goal, meter] = [prepare(problem), goalOf(problem.risk), { work: 0 }];
  const annealer = new Annealer(setup, goal, sampleOf(setup), meter);
  const met = [annealer.polish(setup.centre).x];
  while (met.length <= 20) met.push(annealer.polish(drift(setup, goal, sampleOf(setup), met.at(-1), meter)).x);
  const [scores, best] = [met.map((weights) => scoreOf(problem, weights)), scoreOf(problem, proven.weights)];
  expect(scores[0]).toBeLessThan(best - 0.01 * Math.abs(best));
  expectNear(Math.max(...scores), best, 1e-6);
});

test("a drift keeps to bounds, fixed weights, groups and an open budget", () => {
  const share = (min, max) => fc.integer({ min, max }).map((percent) => percent / 100);
  const asked = fc.record({ seed: fc.nat(), min: share(-50, 10), max: share(30, 150), held: share(35, 55) });
  const property = fc.property(asked, fc.boolean(), fc.boolean(), ({ held, ...limits }, exactly, open) => {
    const problem = problemOf(fit("historical", sixAssets(200, limits.seed)), {
      ...limits,
      budget: { min: open ? 0 : 1, max: 1 },
      groups: [{ members: [0, 2, 4], min: held, max: exactly ? held : 0.6 }],
    });
    problem.constraints.min[1] = problem.constraints.max[1] = 0.1;
    expectAllowed(problem, driftFromCentre(problem));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each(["weights", "portfolios"])(
  "axes along %s keep linear functions, and allow just the moves that the region does",
  (kind) => {
    const groups = [{ members: [0, 1], min: 0.2, max: 0.5 }];
    const budget = { min: 0.8, max: 1.2 };
    const { region, centre, metric, random } = prepare(problemOf(fit("historical", sixAssets()), { groups, budget }));
    const draw = (size) => centre.map(() => size * gaussian(random));
    const axes =
      kind === "weights" ? weightAxes(region, centre, [draw(1), draw(1)]) : portfolioAxes(region, centre, metric());
    const allowed = Array.from({ length: 200 }, () => {
      const [move, coefficients] = [draw(0.1), draw(1)];
      const change = axes.changeOf(move);
      expectNear(dot(axes.slopesOf(coefficients), move), dot(coefficients, change), 1e-10);
      const inside = contains(
        region,
        centre.map((weight, i) => weight + change[i]),
      );
      expect(contains(axes.region, move)).toBe(inside);
      return inside;
    });
    expect(new Set(allowed).size).toBe(2);
  },
);

test("a drift's path depends neither on the data's unit nor on its last digits", () => {
  for (let seed = 1; seed <= 10; seed++) {
    const { columns } = sixAssets(400, seed);
    const [plain, other] = [1, 100 / 3].map((unit) => {
      const scaled = columns.map((column) => column.map((value) => +(unit * value).toPrecision(14)));
      return driftFromCentre(problemOf(fit("historical", historyOf(scaled)), { seed }));
    });
    expect(Math.max(...plain.map((weight) => Math.abs(weight - 1 / 6)))).toBeGreaterThan(0.01);
    plain.forEach((weight, i) => expect(other[i]).toBeCloseTo(weight, 9));
  }
});

test("a drift stays put where all assets return the same", () => {
  const [column] = sixAssets().columns;
  const weights = driftFromCentre(problemOf(fit("historical", historyOf([column, column, column, column]))));
  expect([...weights]).toEqual([0.25, 0.25, 0.25, 0.25]);
});

test("where one descent uses up the work, no poor start and no unchanged optimum is polished", async () => {
  const random = seeded(3);
  const columns = Array.from({ length: 150 }, () =>
    Float64Array.from({ length: 1500 }, () => 0.0003 + gaussian(random) / 100),
  );
  const market = { ...historyOf(columns), names: columns.map((_, i) => `A${i}`) };
  const polish = jest.spyOn(Annealer.prototype, "polish");
  await optimize(problemOf(fit("historical", market), { min: -0.05, effort: "fast" }));
  const values = polish.mock.calls.map(([start], k) => polish.mock.contexts[k].candidateAt(start).value);
  polish.mockRestore();
  expect(Math.max(...values) / Math.min(...values)).toBeLessThan(1.2);
  expect(new Set(values).size).toBe(values.length);
});
