// Not a race: what each way of choosing weights earns on data that it has not seen, per unit of the VaR that it takes.
import { panels } from "./lib/data.mjs";
import { built } from "./lib/measure.mjs";
import { column, printTable } from "./lib/table.mjs";

const [WINDOW, REBALANCE, YEAR, COST] = [500, 21, 252, 0.001];

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const apart = (a, b) => total(a.map((value, i) => Math.abs(value - b[i])));

/** The score of WALKFORWARD's series, and the mean change in the risky weights from one choice to the next. */
async function measure(rows, options) {
  const { PVAR, WALKFORWARD } = built("functions");
  const common = `window=${WINDOW}; rebalance=${REBALANCE}; peryear=${YEAR}; cost=${COST}; sizing=filtered; effort=fast; output=series`;
  const table = await WALKFORWARD(rows, 10, 1000, 0.95, null, 0, null, `${common}; ${options}`);
  const earned = column(table, "Return");
  const shares = table.slice(1).map((row) => row.slice(-rows[0].length));
  const chosen = shares
    .filter((_, t) => t % REBALANCE === 0)
    .map((held) => held.map((share) => share / total(held) || 0));
  return {
    score:
      (Math.sqrt(YEAR) * total(earned)) /
      earned.length /
      (await PVAR(
        earned.map((value) => [value]),
        1,
      )),
    change: total(chosen.slice(1).map((weights, t) => apart(weights, chosen[t]))) / (chosen.length - 1),
  };
}

export default async function steady({ files }) {
  const table = [];
  for (const { name, rows } of panels(files)) {
    const results = [];
    for (const options of ["steady=yes", "", `max=${1 / rows[0].length}`]) results.push(await measure(rows, options));
    const figures = [...results.map(({ score }) => score), ...results.slice(0, 2).map(({ change }) => change)];
    table.push([name, ...figures.map((figure) => figure.toFixed(3))]);
  }
  printTable(["Panel", "Steady", "Default", "Equal weights", "Change, steady", "Change, default"], table);
}
