// The whole built add-in, worked as a user would, on Microsoft's client library and the stand-in.
import { exampleRange } from "../../src/sheet/samples";
import { useBrowser } from "./harness";
import { OFFICE_JS, openInExcel, type Excel } from "./office/excel";
import { Workbook, type Worksheet } from "./office/workbook";
import { Pane } from "./pane/driver";

const browser = useBrowser();
afterEach(() => browser.closePages());

/** Office.js tries to send Microsoft its own usage data, which the page's policy stops. */
const notTelemetry = (error: string) => !error.includes("pipe.aria.microsoft.com");

function expectNoFault({ requests, visit }: Excel) {
  expect(requests.refusals).toEqual([]);
  expect(visit.errors.filter(notTelemetry)).toEqual([]);
  expect(visit.requests.filter((url) => !url.startsWith(browser.url) && !url.startsWith(OFFICE_JS))).toEqual([]);
}

/** As much of a formula as the arguments of the report's ALLOCATE have: references, quotients and text. */
function valueOf(expression: string, sheet: Worksheet, book: Workbook): unknown[][] | null {
  if (expression === "") return null;
  if (expression.startsWith('"')) return [[expression.slice(1, -1)]];
  const [, name, address] = /^(?:'(.*)'!)?(.*)$/.exec(expression)!;
  if (address.includes("/")) {
    const [top, bottom] = address.split("/").map((part) => valueOf(part, sheet, book)![0][0] as number);
    return [[top / bottom]];
  }
  const range = (name ? book.worksheets.getItem(name.replaceAll("''", "'")) : sheet).getRange(address);
  return range.map((cell) =>
    cell?.formula ? valueOf(cell.formula.slice(1), sheet, book)![0][0] : (cell?.value ?? null),
  );
}

test("the wizard writes a report whose formula gives the pane's decision, and its settings come back", async () => {
  const book = new Workbook();
  const data = book.sheet("Q1 '24").put("B2", exampleRange("returns"));
  book.selection = data.getRange("A:F");
  const excel = await openInExcel(browser, { book });
  const pane = new Pane(excel.page);

  await pane.useSelection();
  await pane.press("Next");
  await pane.field("Wealth").fill("5000");
  await pane.field("VaR limit").fill("20");
  await pane.field("Model").selectOption("normal");
  await pane.press("Next");
  await pane.press("Next");
  const decision = await pane.decision();
  await pane.idle();
  await pane.press("Write to sheet");
  await pane.shows("holds the report");

  const report = book.worksheets.getItem("Report");
  expect(book.selection.worksheet).toBe(report);
  expect(report.charts.items.map((chart) => chart.state.chartType)).toEqual(["XYScatter"]);
  for (const { name, x, y } of report.charts.items[0].series.items) {
    expect([name, x!.worksheet.name, x!.rowCount]).toEqual([
      expect.not.stringMatching(/^Series/),
      "Report",
      y!.rowCount,
    ]);
  }
  const formulas = report.cells.flat().flatMap((cell) => cell?.formula ?? []);
  const [, args] = /^=RISK\.ALLOCATE\((.*)\)$/.exec(formulas.find((formula) => formula.includes("ALLOCATE"))!)!;
  expect(args).toContain(`'Q1 ''24'!$B$2:$E$${data.cells.length}`);
  const values = args.split(",").map((arg) => valueOf(arg, report, book));
  const [header, figures] = (await excel.call("ALLOCATE", values)) as unknown[][];
  const [, lent] = /lend ([\d,.]*\d)/.exec(decision)!;
  const digits = lent.split(".")[1]?.length ?? 0;
  expect((figures[header.indexOf("Lend")] as number).toFixed(digits)).toBe(lent.replaceAll(",", ""));

  await excel.whenSaved(/model\W+normal/);
  const reopened = await openInExcel(browser, { book });
  const restored = new Pane(reopened.page);
  await restored.field("What was read").waitFor();
  await restored.goTo("Result");
  expect(await restored.decision()).toBe(decision);

  // The decision follows an edit of the data.
  data.put("C3", [[-0.2]]);
  await reopened.raise("changed", data);
  await restored.root.getByText(decision).waitFor({ state: "detached" });
  expect(await restored.decision()).not.toBe(decision);

  expectNoFault(excel);
  expectNoFault(reopened);
});

test("a sample goes on a new sheet, and the page's policy stops any other origin", async () => {
  const excel = await openInExcel(browser);
  await new Pane(excel.page).useSample(/Stocks, bonds and gold/);
  expect(excel.book.worksheets.items.map((sheet) => sheet.cells.length > 100)).toEqual([false, true]);
  expectNoFault(excel);

  // The harness would block these too, and list them. That it lists none shows that they never left the page.
  const breaches = await excel.page.evaluate(async () => {
    const url = "https://elsewhere.invalid/";
    const stopped: string[] = [];
    const all = new Promise<void>((resolve) =>
      document.addEventListener("securitypolicyviolation", (event) => {
        if (event.blockedURI.includes("elsewhere") && stopped.push(event.effectiveDirective) === 4) resolve();
      }),
    );
    fetch(url).catch(() => undefined);
    for (const tag of ["img", "script", "iframe"])
      document.body.append(Object.assign(document.createElement(tag), { src: url }));
    await all;
    return stopped.sort();
  });
  expect(breaches).toEqual(["connect-src", "frame-src", "img-src", "script-src-elem"]);
  expect(excel.visit.blocked).toEqual([]);
});

test("where Office.js cannot be reached, the page says so", async () => {
  const { page, blocked } = await browser.open("taskpane.html");
  expect(await page.getByRole("alert").innerText()).toContain(new URL(OFFICE_JS).host);
  expect(blocked).toEqual([`${OFFICE_JS}office.js`]);
});
