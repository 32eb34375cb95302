// The jobs that a user waits for, each beside its peer and beside the build that --against names.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { threeBlankStrikes, twentyStudents } from "./lib/analytic-jobs.mjs";
import { returns } from "./lib/data.mjs";
import { riskAt, worstPoint } from "./lib/frontier.mjs";
import { built, isolated } from "./lib/measure.mjs";
import { python } from "./lib/python.mjs";
import { column, duration, megabytes, percent, printTable, times } from "./lib/table.mjs";

const PEER = new URL("peers/optimiser.py", import.meta.url);
const CONFIDENCE = 0.95;

const { mean } = built("core/numerics/moments");

function optimum(model, size, peer) {
  return {
    title: `OPTWEIGHTS, ${model}`,
    size,
    peer: { ...peer, model },
    runs: 6,
    call: ({ OPTWEIGHTS }, rows, seed) => OPTWEIGHTS(rows, CONFIDENCE, model, 0, null, `labels=no; seed=${seed}`),
    measure: "ratio",
    better: Math.max,
    async figure(tables, rows) {
      const ratioOf = (weights) => built("functions").SRATIO(rows, [weights.flat()], CONFIDENCE, model);
      return Math.min(...(await Promise.all(tables.map(ratioOf))).flat(2));
    },
  };
}

/** A frontier's VaR, interpolated and averaged over the means that all the `frontiers` reach. */
function averageRisk([table], _, frontiers) {
  const spans = frontiers.map(([each]) => column(each, "Mean"));
  const [low, high] = [Math.max(...spans.map((span) => span[0])), Math.min(...spans.map((span) => span.at(-1)))];
  return mean(Array.from({ length: 100 }, (_, k) => riskAt(table, low + ((k + 0.5) / 100) * (high - low))));
}

const JOBS = [
  optimum("historical", [20, 2520], { method: "evolution", name: "SciPy's differential evolution", runs: 1 }),
  {
    title: "FRONTIER",
    size: [64, 5915],
    call: ({ FRONTIER }, rows) => FRONTIER(rows, CONFIDENCE, "historical"),
    measure: "average VaR",
    figure: averageRisk,
    quality: ([table], frontiers) => worstPoint(table, frontiers.flat()),
  },
  {
    title: "ALLOCATE, calibrate=yes",
    size: [20, 2520],
    call: ({ ALLOCATE }, rows) => ALLOCATE(rows, 10, 1000, CONFIDENCE, "historical", 0, null, "calibrate=yes"),
    measure: "gain",
    better: Math.max,
    figure: ([table]) => column(table, "Expected gain")[0],
  },
  {
    title: "WALKFORWARD",
    size: [20, 2520],
    call: ({ WALKFORWARD }, rows) => WALKFORWARD(rows, 10, 1000),
    measure: "breaches",
    figure: ([table]) => Object.fromEntries(table).Breaches,
  },
  optimum("normal", [1000, 2520], { method: "nnls", name: "NumPy and SciPy's NNLS", runs: 5 }),
  {
    title: "HEDGE, three holdings, three blank strikes",
    call: threeBlankStrikes,
    measure: "hedged VaR",
    better: Math.min,
    figure: ([table]) => column(table, "VaR").at(-1),
  },
  {
    title: "VARSENS, 20 Student-t under analytic",
    call: twentyStudents,
    measure: "sum of increments",
    figure: ([table]) =>
      column(table, "Incremental")
        .slice(0, -1)
        .reduce((total, each) => total + each),
  },
];

/** From the first of `files` that is large enough, or else seeded. */
function inputOf({ size }, files) {
  if (!size) return {};
  const [assets, periods] = size;
  for (const file of files) {
    const input = returns({ assets, periods, file });
    if (input.source === "file") return input;
  }
  return returns({ assets, periods });
}

/** The clock's seconds for a process's first call, and the median for its later ones. */
export async function enter({ index, root, files }) {
  const { call, runs = 1 } = JOBS[index];
  const [functions, { rows }] = [built("functions", root), inputOf(JOBS[index], files)];
  const [seconds, tables] = [[], []];
  for (let run = 1; run <= runs; run++) {
    // A change in the last digits keeps the caches of ranges and fits from answering.
    if (run > 1) rows[0][0] += 1e-15;
    const began = performance.now();
    tables.push(await call(functions, rows, run));
    seconds.push((performance.now() - began) / 1e3);
  }
  const [first, ...rest] = seconds;
  return { first, later: rest.sort((a, b) => a - b)[rest.length >> 1], tables };
}

function enterPeer({ peer, size: [assets] }, rows, path) {
  writeFileSync(path, Float64Array.from(rows.flat()));
  const result = python(PEER, { ...peer, path, assets, confidence: CONFIDENCE });
  return (
    result && { ...result, name: peer.name, first: result.seconds, later: result.seconds, tables: result.portfolios }
  );
}

async function compare(index, { files, against }, path) {
  const job = JOBS[index];
  const { rows, source } = inputOf(job, files);
  const build = (name, root) => ({ name, ...isolated(import.meta.url, "enter", { index, root, files }) });
  const entrants = [
    build("This build"),
    against && build("The other build", against),
    job.peer && enterPeer(job, rows, path),
  ].filter(Boolean);
  const all = entrants.map(({ tables }) => tables);
  const figures = await Promise.all(all.map((tables) => job.figure(tables, rows, all)));
  const [best, [own]] = [job.better?.(...figures), entrants];
  return entrants.map((entrant, k) => [
    k > 0 ? "" : job.size ? `${job.title}, ${job.size.join(" × ")} (${source})` : job.title,
    entrant.name,
    ...["first", "later"].flatMap((call) => [duration(entrant[call]), k > 0 ? times(entrant[call] / own[call]) : ""]),
    `${job.measure} ${Number(figures[k].toPrecision(6))}`,
    percent(job.quality?.(entrant.tables, all) ?? Math.min(figures[k] / best, best / figures[k])),
    megabytes(entrant.megabytes),
  ]);
}

export default async function speed(options) {
  const folder = mkdtempSync(join(tmpdir(), "tailbound-bench-"));
  const rows = [];
  try {
    for (const index of JOBS.keys()) rows.push(...(await compare(index, options, join(folder, "returns.bin"))));
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable(["Job", "By", "First call", "Over ours", "Later calls", "Over ours", "Result", "Quality", "Memory"], rows);
  console.log(
    "A build's times are by the clock, from cells to cells, with a new process for each job; later calls are the " +
      "median of five. A peer has one thread and starts from an array, and its one time stands in both columns. " +
      "Quality is a share of the best result in this run, for OPTWEIGHTS under the worst of six seeds and for " +
      "FRONTIER at its worst point. Memory is the process's peak, the input included.",
  );
}
