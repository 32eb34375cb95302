// The one page of the shared runtime. Excel loads it for the functions alone, too, with the pane closed.
import { createCalculator } from "./calculator";
import { registerFunctions } from "./functions";
import { shareReads } from "./shared-reads";
import { openWorkbook } from "./workbook";
import { readReference } from "./workbook/read";

const { calculate } = createCalculator();

registerFunctions(
  calculate,
  shareReads(async (reference, home) => (await readReference(reference, home)).cells),
);

/** The pane is a separate download, so that the functions neither wait for it nor fail with it. */
async function showPane(element: HTMLElement): Promise<void> {
  const { host } = await Office.onReady();
  if (host !== Office.HostType.Excel) {
    element.textContent =
      "This page is Tailbound's task pane, and runs inside Excel. Without Excel, open playground.html.";
    return;
  }
  const [{ mountPane }, workbook] = await Promise.all([
    import(/* webpackChunkName: "pane" */ "../taskpane"),
    openWorkbook(calculate),
  ]);
  element.replaceChildren();
  mountPane(element, workbook);
}

const pane = document.getElementById("pane")!;
showPane(pane).catch((error: unknown) => {
  console.error(error);
  pane.setAttribute("role", "alert");
  pane.textContent = "The pane could not load, but the RISK functions still work. Reopen the workbook to try again.";
});
