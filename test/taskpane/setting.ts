import type { Grid } from "../../src/sheet/cells";
import { evaluate } from "../../src/sheet/evaluate";
import { createRunner } from "../../src/taskpane/figures/use-job";
import { createFormatter } from "../../src/taskpane/format";
import { describeSource } from "../../src/taskpane/state/data";
import { DEFAULT_FORM, type Form } from "../../src/taskpane/state/form";
import { ask } from "../../src/taskpane/state/question";
import type { Workbook } from "../../src/taskpane/workbook";

export const format = createFormatter("en-US");

export const runner = createRunner({ calculate: (name, args) => evaluate(name, args) } as Workbook);

/** What the pane makes of some cells and fields. */
export function setting(cells: Grid, fields: Partial<Form> = {}, tooLarge = false) {
  const form = { ...DEFAULT_FORM, ...fields };
  const data = describeSource({ sheet: `Q1 '24 "A"`, reference: `'Q1 ''24 "A"'!$A$1:$Z$999`, cells, tooLarge }, form);
  return { form, data, question: ask(form, data) };
}
