// How often the search for historical VaR misses, on problems cut at random from the files, beside the build that --against names.
import { panels } from "./lib/data.mjs";
import { worstPoint } from "./lib/frontier.mjs";
import { built, timed } from "./lib/measure.mjs";
import { duration, percent, printTable } from "./lib/table.mjs";

const [PROBLEMS, SEEDS, CONFIDENCE] = [40, 4, 0.95];
/** A result below this share of the best is a miss. */
const FLOOR = 0.997;

const { PVAR, SRATIO } = built("functions");
const { mean } = built("core/numerics/moments");
const figure = async (of, rows, weights) => [await of(rows, [weights], CONFIDENCE, "historical")].flat(2)[0];
const meanOf = (rows, weights) => mean(rows.map((row) => row.reduce((total, each, i) => total + each * weights[i], 0)));
const evenRisk = (rows) => figure(PVAR, rows, Array(rows[0].length).fill(1 / rows[0].length));

/** Each result's share of the best, where a higher `score` is better and none is negative. */
function optimum(title, optionsOf, score) {
  return {
    title,
    problems: PROBLEMS,
    optionsOf,
    call: ({ OPTWEIGHTS }, rows, options) =>
      OPTWEIGHTS(rows, CONFIDENCE, "historical", 0, null, `labels=no; ${options}`),
    async qualities(tables, rows) {
      const scores = await Promise.all(tables.map((table) => score(rows, table.flat())));
      return scores.map((each) => each / Math.max(...scores));
    },
  };
}

const ratio = (rows, weights) => figure(SRATIO, rows, weights);
const JOBS = [
  optimum("Best ratio", () => "", ratio),
  optimum("Best ratio, effort=fast", () => "effort=fast", ratio),
  optimum("Best ratio, short to −20%", () => "min=-0.2", ratio),
  optimum(
    "Least VaR",
    () => "objective=minvar",
    async (rows, weights) => 1 / (await figure(PVAR, rows, weights)),
  ),
  optimum("Highest mean within a limit", async (rows) => `objective=maxreturn; limit=${await evenRisk(rows)}`, meanOf),
  {
    title: "A frontier's worst point",
    problems: PROBLEMS / 4,
    needsRival: true,
    optionsOf: () => "",
    call: ({ FRONTIER }, rows, options) => FRONTIER(rows, CONFIDENCE, "historical", 0, null, options),
    // Beside the frontiers of the same seed.
    qualities: (tables) =>
      tables.map((table, k) =>
        worstPoint(
          table,
          tables.filter((_, other) => other % SEEDS === k % SEEDS),
        ),
      ),
  },
];

/** Some assets over some periods, in which equal weights beat cash. */
function problemOf(all, random) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  for (let tries = 0; tries < 100; tries++) {
    const { rows } = pick(all);
    const order = rows[0].map((_, i) => ({ i, turn: random() })).sort((a, b) => a.turn - b.turn);
    const assets = order.slice(0, pick([10, 20, 20, 40])).map(({ i }) => i);
    const periods = Math.min(pick([500, 1000, 2520]), rows.length);
    const first = Math.floor(random() * (rows.length - periods));
    const cut = rows.slice(first, first + periods).map((row) => assets.map((i) => row[i]));
    if (mean(cut.flat()) > 0) return cut;
  }
  throw new Error("--file: these prices only fall. Give some that rise.");
}

async function compare(job, all, builds) {
  const random = built("core/numerics/random").seeded(1);
  const records = builds.map(() => ({ seconds: [], qualities: [] }));
  for (let problem = 0; problem < job.problems; problem++) {
    const [rows, tables] = [problemOf(all, random), []];
    const options = await job.optionsOf(rows);
    for (const [k, { functions }] of builds.entries()) {
      for (let seed = 1; seed <= SEEDS; seed++) {
        const { result, seconds } = await timed(() => job.call(functions, rows, `seed=${seed}; ${options}`));
        tables.push(result);
        records[k].seconds.push(seconds);
      }
    }
    (await job.qualities(tables, rows)).forEach((quality, k) => records[Math.floor(k / SEEDS)].qualities.push(quality));
  }
  return records.map(({ seconds, qualities }, k) => [
    k > 0 ? "" : job.title,
    builds[k].name,
    duration(mean(seconds)),
    percent(mean(qualities)),
    `${qualities.filter((quality) => quality < FLOOR).length} of ${qualities.length}`,
    percent(Math.min(...qualities)),
  ]);
}

export default async function search({ files, against }) {
  const builds = [{ name: "This build", functions: built("functions") }];
  if (against) builds.push({ name: "The other build", functions: built("functions", against) });
  const [all, rows] = [panels(files), []];
  for (const job of JOBS) if (against || !job.needsRival) rows.push(...(await compare(job, all, builds)));
  printTable(["Job", "By", "Time", "Mean quality", "Misses", "Worst"], rows);
  console.log(
    `Each problem is run under ${SEEDS} seeds. Quality is a share of the best that any seed or build reached, and a ` +
      `miss is below ${percent(FLOOR)}. A frontier is held against the other build's for the same seed.`,
  );
}
