import { run } from "./run";

const listeners = new Set<(sheet: string) => void>();

/** An event names its sheet by id. Events that come while the name is being fetched need no request of their own. */
const fetching = new Set<string>();

/** Excel is asked once and for good, so that one listener's removal cannot race with the next one's registration. */
let watching: Promise<unknown> | undefined;

/** Tells `listener` of each sheet whose cells were edited or recalculated, until the function returned is called. */
export function onChange(listener: (sheet: string) => void): () => void {
  listeners.add(listener);
  watching ??= run("watch for changes", (context) => {
    context.workbook.worksheets.onChanged.add(report);
    context.workbook.worksheets.onCalculated.add(report);
    return context.sync();
  }).catch((error: unknown) => {
    watching = undefined;
    console.error(error);
  });
  return () => void listeners.delete(listener);
}

async function report({ worksheetId }: { worksheetId: string }): Promise<void> {
  if (listeners.size === 0 || fetching.has(worksheetId)) return;
  fetching.add(worksheetId);
  const name = await run("follow a change", async (context) => {
    const sheet = context.workbook.worksheets.getItemOrNullObject(worksheetId).load("name");
    await context.sync();
    return sheet.isNullObject ? undefined : sheet.name;
  }).catch(console.error);
  fetching.delete(worksheetId);
  if (name) for (const listener of [...listeners]) listener(name);
}
