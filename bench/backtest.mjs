import { returns } from "./lib/data.mjs";
import { built, medianSeconds } from "./lib/measure.mjs";
import { python } from "./lib/python.mjs";
import { duration, printTable, times } from "./lib/table.mjs";

const [ASSETS, PERIODS, WINDOW, CONFIDENCE] = [20, 2520, 250, 0.99];

export default async function backtest({ file }) {
  const { BACKTEST } = built("functions");
  const { rows, source } = returns({ assets: ASSETS, periods: PERIODS, file });
  const weights = Array(ASSETS).fill(1 / ASSETS);
  const run = () => BACKTEST(rows, [weights], CONFIDENCE, "historical", `window=${WINDOW}`);
  const { Breaches: breaches } = Object.fromEntries(await run());
  const seconds = await medianSeconds(run, { runs: 5 });
  const peer = python(new URL("peers/backtest.py", import.meta.url), {
    rows,
    weights,
    window: WINDOW,
    p: 1 - CONFIDENCE,
  });
  printTable(
    ["Job", "Breaches", "Time", "NumPy's breaches", "NumPy, a window at a time", "Speed-up"],
    [
      [
        `Historical backtest, ${ASSETS} × ${PERIODS}, ${source}`,
        breaches,
        duration(seconds),
        peer?.breaches ?? "",
        duration(peer?.seconds),
        times(peer?.seconds / seconds),
      ],
    ],
  );
}
