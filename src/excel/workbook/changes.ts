import { run } from "./run";

/** Tells `listener` of each sheet whose cells were edited or recalculated, until the function returned is called. */
export function onChange(listener: (sheet: string) => void): () => void {
  let stopped = false;
  /** An event names its sheet by id. Events that come while the name is being fetched need no request of their own. */
  const fetching = new Set<string>();

  async function report({ worksheetId }: { worksheetId: string }): Promise<void> {
    if (stopped || fetching.has(worksheetId)) return;
    fetching.add(worksheetId);
    const name = await run("follow a change", async (context) => {
      const sheet = context.workbook.worksheets.getItemOrNullObject(worksheetId).load("name");
      await context.sync();
      return sheet.isNullObject ? undefined : sheet.name;
    }).catch(console.error);
    fetching.delete(worksheetId);
    if (name && !stopped) listener(name);
  }

  const handlers = run("watch for changes", async (context) => {
    const { worksheets } = context.workbook;
    const added = [worksheets.onChanged.add(report), worksheets.onCalculated.add(report)];
    await context.sync();
    return added;
  });
  handlers.catch(console.error);

  return () => {
    stopped = true;
    // A handler can only be removed in the context that added it.
    const remove = (added: Awaited<typeof handlers>): Promise<void> =>
      Excel.run({ previousObjects: added[0].context as Excel.RequestContext, delayForCellEdit: true }, (context) => {
        for (const handler of added) handler.remove();
        return context.sync();
      });
    handlers.then(remove).catch(console.error);
  };
}
