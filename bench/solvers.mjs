// Our linear and quadratic solvers beside HiGHS and quadprog, on programs recorded from real searches.
import loadHighs from "highs";
import { solveQP } from "quadprog";
import { returns } from "./lib/data.mjs";
import { built, timed } from "./lib/measure.mjs";
import { duration, printTable, times } from "./lib/table.mjs";

const [linear, quadratic] = ["simplex", "quadratic"].map((name) => built(`core/optimize/solvers/${name}`));
const [{ Simplex }, { solveQuadratic }] = [linear, quadratic];
const { dot, multiply, unit } = built("core/numerics/linear");

/** Every program of a search. A linear one is a box, rows, and the objective and the rows in force at each solve. */
async function record({ assets, model, options }, file) {
  const [programs, quadratics] = [[], []];
  linear.Simplex = class extends Simplex {
    constructor(min, max, rows, start, spare = 0) {
      super(min, max, rows, start, spare);
      this.on = [...rows.map(() => true), ...Array(spare).fill(false)];
      programs.push((this.program = { min, max, rows: [...rows], given: rows.length, start, solves: [] }));
    }
    define(row, coefficients) {
      super.define(row, coefficients);
      if (this.program) this.program.rows[row] = { coefficients: coefficients.slice(), min: 0, max: Infinity };
    }
    switchRow(row, on) {
      super.switchRow(row, on);
      if (this.on) this.on[row] = on;
    }
    setObjective(objective) {
      super.setObjective((this.objective = objective));
    }
    save() {
      super.save();
      this.savedOn = [...this.on];
    }
    restore() {
      super.restore();
      this.on = [...this.savedOn];
    }
    solve(cutoff) {
      this.program.solves.push({ objective: this.objective, on: [...this.on] });
      return super.solve(cutoff);
    }
  };
  quadratic.solveQuadratic = (hessian, slope, region, start) => {
    quadratics.push({ hessian: hessian.map((row) => row.slice()), slope, region, start });
    return solveQuadratic(hessian, slope, region, start);
  };
  await built("functions").OPTWEIGHTS(returns({ assets, periods: 2520, file }).rows, 0.95, model, 0, null, options);
  [linear.Simplex, quadratic.solveQuadratic] = [Simplex, solveQuadratic];
  for (const { solves, given } of programs) {
    solves.forEach((solve, k) => {
      solve.switched = [...solve.on.keys()].filter((row) => solve.on[row] !== (solves[k - 1]?.on[row] ?? row < given));
    });
  }
  // A program with only the budget for a row is no test.
  return { programs: programs.filter(({ rows }) => rows.length > 1), quadratics };
}

function bySimplex({ min, max, rows, given, start, solves }) {
  const simplex = new Simplex(min, max, rows.slice(0, given), start, rows.length - given);
  for (let row = given; row < rows.length; row++) simplex.define(row, rows[row].coefficients);
  const values = solves.map(({ objective, on, switched }, k) => {
    for (const row of switched) simplex.switchRow(row, on[row]);
    if (objective !== solves[k - 1]?.objective) simplex.setObjective(objective);
    return simplex.solve() === "optimal" ? simplex.value() : NaN;
  });
  simplex.release();
  return values;
}

function packed(vectors) {
  const [starts, indices, values] = [[0], [], []];
  for (const vector of vectors) {
    vector.forEach((value, i) => value !== 0 && indices.push(i) && values.push(value));
    starts.push(indices.length);
  }
  return { starts, indices, values };
}

function highsModel({ min, max, rows, given = rows.length }, colCost) {
  const shape = { numCols: min.length, numRows: rows.length };
  const matrix = { format: "csr", ...shape, ...packed(rows.map((row) => row.coefficients)) };
  const rowLower = rows.map((row, r) => (r < given ? row.min : -Infinity));
  return { ...shape, colCost, colLower: min, colUpper: max, rowLower, rowUpper: rows.map((row) => row.max), matrix };
}

/** Each peer first puts a program in its own form, which is not timed, and gives a function that solves it. */
function peersOf(highs) {
  const solving = (source, use) => () =>
    highs.withModel(source, (model) => {
      model.options.set({ output_flag: false, presolve: "off", time_limit: 20 });
      return use(model, () => model.run().modelStatus === highs.constants.modelStatus.optimal);
    });
  // One model serves all of a program's solves, so that HiGHS too starts from its last basis.
  const highsLinear = (program) =>
    solving(highsModel(program, program.solves[0].objective), (model, run) =>
      program.solves.map(({ objective, on, switched }, k) => {
        for (const row of switched) model.changeRowBounds(row, on[row] ? program.rows[row].min : -Infinity, Infinity);
        if (objective !== program.solves[k - 1]?.objective) {
          model.changeColsCost({ kind: "range", from: 0, to: objective.length - 1 }, objective);
        }
        return run() ? model.getObjectiveValue() : NaN;
      }),
    );
  const highsQuadratic = (program) => {
    const lower = program.hessian.map((row, i) => row.slice().fill(0, 0, i));
    const hessian = { format: "triangular", dimension: lower.length, ...packed(lower) };
    const source = { ...highsModel(program.region, slopeAtZero(program)), hessian };
    return solving(source, (model, run) => [run() ? valueOf(program, model.getSolution().colValue) : NaN]);
  };
  return { linear: { HiGHS: highsLinear }, quadratic: { quadprog: byQuadprog, HiGHS: highsQuadratic } };
}

function slopeAtZero({ hessian, slope, start }) {
  return multiply(hessian, start).map((bend, i) => slope[i] - bend);
}

function valueOf({ hessian, slope, start }, x) {
  const step = start.map((from, i) => x[i] - from);
  return dot(slope, step) + dot(step, multiply(hessian, step)) / 2;
}

/** Its arrays count from 1, and its constraints are columns that are at least a bound, the equalities first. */
function byQuadprog(program) {
  const { min, max, rows } = program.region;
  const negated = (vector) => vector.map((entry) => -entry);
  const fromOne = (list) => [undefined, ...list];
  const bounds = Array.from(min, (_, i) => ({ coefficients: unit(min.length, i), min: min[i], max: max[i] }));
  const equalities = rows.filter((row) => row.min === row.max).map((row) => [row.coefficients, row.min]);
  const others = [...rows.filter((row) => row.min < row.max), ...bounds].flatMap((row) => [
    [row.coefficients, row.min],
    [negated(row.coefficients), -row.max],
  ]);
  const all = [...equalities, ...others.filter(([, bound]) => bound > -Infinity)];
  const normals = Array.from(min, (_, i) => fromOne(all.map(([normal]) => normal[i])));
  const args = [
    program.hessian.map(fromOne),
    negated(slopeAtZero(program)),
    normals,
    all.map(([, bound]) => bound),
  ].map(fromOne);
  return () => {
    const { solution, message } = solveQP(...args, equalities.length);
    return [message ? NaN : valueOf(program, solution.slice(1))];
  };
}

const OURS = {
  linear: (program) => () => bySimplex(program),
  quadratic: (program) => () => [
    valueOf(program, solveQuadratic(program.hessian, program.slope, program.region, program.start).x),
  ],
};

/** The values of all the solves and the seconds for each, at the second time of asking. */
async function race(prepare, programs) {
  const pass = () => {
    const solvers = programs.map(prepare);
    return timed(() => solvers.flatMap((solve) => solve()));
  };
  await pass();
  const { result: values, seconds } = await pass();
  return { values, seconds: seconds / values.length };
}

const JOBS = [
  { title: "Linear, historical VaR", kind: "linear", assets: 20, model: "historical" },
  { title: "Linear, historical VaR", kind: "linear", assets: 64, model: "historical" },
  { title: "Linear, historical CVaR", kind: "linear", assets: 64, model: "historical", options: "measure=cvar" },
  { title: "Quadratic, historical VaR", kind: "quadratic", assets: 20, model: "historical" },
  { title: "Quadratic, normal VaR", kind: "quadratic", assets: 64, model: "normal" },
];

export default async function solvers({ file }) {
  const peers = peersOf(await loadHighs());
  const rows = [];
  for (const job of JOBS) {
    const { programs, quadratics } = await record(job, file);
    const chosen = job.kind === "linear" ? programs : quadratics;
    const own = await race(OURS[job.kind], chosen);
    for (const [name, peer] of Object.entries(peers[job.kind])) {
      const { values, seconds } = await race(peer, chosen);
      const gaps = values.map((value, k) => Math.abs(value - own.values[k])).filter(Number.isFinite);
      const unsolved = [own.values, values].map((each) => each.filter(Number.isNaN).length).join(" and ");
      const timings = [duration(own.seconds), name, duration(seconds), times(seconds / own.seconds)];
      rows.push([
        `${job.title}, ${job.assets} assets`,
        values.length,
        ...timings,
        Math.max(...gaps).toExponential(0),
        unsolved,
      ]);
    }
  }
  printTable(["Programs", "Solves", "Ours", "Peer", "Peer's", "Over ours", "Largest difference", "Unsolved"], rows);
  console.log(
    "Times are per solve, on all the programs of one search over 2,520 periods. The difference is in the " +
      "objective, which is of order 1. Unsolved counts ours and then the peer's, programs with no solution included.",
  );
}
