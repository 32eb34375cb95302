import type { Dataset, Selection } from "./dataset";
import { Recent } from "../recent";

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
  const recent = new Recent<string, Selection>(room);
  return (chosen = all) => {
    const key = chosen.join();
    const known = recent.get(key);
    if (known) return known;
    const selection = select([...chosen]);
    recent.set(key, selection, Math.max(bytes(chosen.length), room / (assets + 32)));
    return selection;
  };
}
