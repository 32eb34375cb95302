import type { Dataset, Selection } from "./dataset";
import { Recent } from "./recent";

/** How many times its own size a dataset may hold in selections: enough for all its assets, each alone, and a mix. */
export const SELECTION_ROOM = 3;

/** `Dataset.select`, which remembers its latest answers. `bytes` is the size of a selection of so many assets. */
export function rememberSelections(
  assets: number,
  bytes: (assets: number) => number,
  select: (assets: readonly number[]) => Selection,
): Dataset["select"] {
  const all = Array.from({ length: assets }, (_, asset) => asset);
  const room = SELECTION_ROOM * Math.max(bytes(assets), assets * bytes(1));
  const recent = new Recent<{ key: string; selection: Selection }>(assets + 32, room);
  return (chosen = all) => {
    const key = chosen.join();
    const known = recent.find((entry) => entry.key === key);
    if (known) return known.selection;
    const selection = select([...chosen]);
    recent.add({ key, selection }, bytes(chosen.length));
    return selection;
  };
}
