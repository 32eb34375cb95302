import type { Grid } from "../sheet/cells";
import type { ReadRange } from "./functions";

/**
 * Lets the formulas that name one range share a read of it. A call joins only a read that has yet to begin, so it
 * never gets cells from before it was made. Reads run one at a time, as Excel limits the requests that may wait.
 */
export function shareReads(read: ReadRange): ReadRange {
  const notBegun = new Map<string, Promise<Grid>>();
  let last: Promise<unknown> = Promise.resolve();

  return (reference, home) => {
    const key = JSON.stringify([reference, home]);
    let cells = notBegun.get(key);
    if (!cells) {
      cells = last.then(() => {
        notBegun.delete(key);
        return read(reference, home);
      });
      notBegun.set(key, cells);
      last = cells.then(ignore, ignore);
    }
    return cells;
  };
}

function ignore(): void {}
