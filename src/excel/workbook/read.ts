import type { Cell } from "../../sheet/cells";
import { BadInput } from "../../sheet/errors";
import type { Area, Source } from "../../taskpane/workbook";
import { absoluteReference, isAddress, splitReference } from "../references";
import { toCell } from "../values";
import { rangeOf, run } from "./run";

/** An answer may not pass 5 MB on the web. A number takes up to 25 bytes of it. */
const CELLS_PER_REQUEST = 80_000;
const MOST_CELLS = 5_000_000;

/** Excel caps a function's arguments at 5 MB, and on the web gives #CALC! from about 10,000 cells. */
const MOST_ARGUMENT_CELLS = { desktop: 180_000, web: 10_000 };

/** An entity comes with all its properties, so few fit in an answer. Only names are likely to be entities. */
const ENTITIES = { perRequest: 50, most: 1000 };

const POSITION = "rowIndex,columnIndex,rowCount,columnCount";

export function readSelection(): Promise<Source> {
  return run("read the selection", async (context) => {
    const selected = context.workbook.getSelectedRange().load(POSITION);
    await context.sync();
    const block = selected.rowCount === 1 && selected.columnCount === 1 ? selected.getSurroundingRegion() : selected;
    const used = block.getUsedRangeOrNullObject(true).load(POSITION);
    await context.sync();
    if (used.isNullObject) throw new BadInput("The selection is empty. Select the data, with its headers.");
    return readArea(selected.worksheet, areaOf(used));
  });
}

/** Reads an address, a table or a defined name as a formula on the sheet `home` would understand it. */
export function readReference(reference: string, home?: string): Promise<Source> {
  return run(`read "${reference}"`, async (context) => {
    const range = (await findRange(context, reference, home)).load(POSITION);
    const used = range.getUsedRangeOrNullObject(true).load(POSITION);
    await context.sync();
    if (used.isNullObject) throw new BadInput(`data: "${reference}" is empty. Name the range that holds the data.`);
    // Only the end is cut off, so that a message counts rows and columns from the range's own corner.
    const { rowIndex: row, columnIndex: column } = range;
    const rows = used.rowIndex + used.rowCount - row;
    return readArea(range.worksheet, { row, column, rows, columns: used.columnIndex + used.columnCount - column });
  });
}

async function findRange(context: Excel.RequestContext, reference: string, home?: string): Promise<Excel.Range> {
  const { workbook } = context;
  const { sheet: stated, local } = splitReference(reference);
  const sheetName = stated ?? home;
  const unknown = new BadInput(
    `data: "${reference}" is not a table, a defined name or an address such as "Sheet1!A1:D500". Pass one, or a range.`,
  );
  if (local === "" || sheetName === "") throw unknown;

  const sheet = sheetName === undefined ? undefined : workbook.worksheets.getItemOrNullObject(sheetName);
  const table = workbook.tables.getItemOrNullObject(local).load("showTotals");
  const bookName = workbook.names.getItemOrNullObject(local);
  await context.sync();
  if (sheet?.isNullObject) throw new BadInput(`data: there is no sheet "${sheetName}". Check the address.`);
  // A row of totals would pass for one more period.
  if (!table.isNullObject) return table.showTotals ? table.getRange().getResizedRange(-1, 0) : table.getRange();

  const ownName = sheet?.names.getItemOrNullObject(local);
  await context.sync();
  const name = [ownName, bookName].find((item) => item && !item.isNullObject);
  if (!name) {
    if (sheet && isAddress(local)) return sheet.getRange(local);
    throw unknown;
  }
  const range = name.getRangeOrNullObject();
  await context.sync();
  if (range.isNullObject)
    throw new BadInput(`data: the name "${local}" is not one block of cells. Redefine it as one.`);
  return range;
}

function areaOf(range: Excel.Range): Area {
  return { row: range.rowIndex, column: range.columnIndex, rows: range.rowCount, columns: range.columnCount };
}

async function readArea(sheet: Excel.Worksheet, area: Area): Promise<Source> {
  const size = area.rows * area.columns;
  if (size > MOST_CELLS) {
    throw new BadInput(`data: ${area.rows} rows by ${area.columns} columns is over 5 million cells. Use fewer.`);
  }
  sheet.load("name");
  await sheet.context.sync();
  const cells = await readValues(sheet, area);
  if (Office.context.requirements.isSetSupported("ExcelApi", "1.16")) await nameEntities(sheet, area, cells);
  const host = Office.context.diagnostics.platform === Office.PlatformType.OfficeOnline ? "web" : "desktop";
  const tooLarge = size > MOST_ARGUMENT_CELLS[host];
  return { sheet: sheet.name, reference: absoluteReference(sheet.name, area), cells, tooLarge };
}

async function readValues(sheet: Excel.Worksheet, area: Area): Promise<Cell[][]> {
  const cells: Cell[][] = [];
  let step = Math.floor(CELLS_PER_REQUEST / area.columns);
  while (cells.length < area.rows) {
    const rows = Math.min(step, area.rows - cells.length);
    const part = rangeOf(sheet, { ...area, row: area.row + cells.length, rows }).load("values");
    try {
      await sheet.context.sync();
    } catch (error) {
      // Long text can overfill an answer.
      if (rows === 1 || (error as OfficeExtension.Error).code !== "ResponsePayloadSizeLimitExceeded") throw error;
      step = Math.ceil(rows / 4);
      continue;
    }
    for (const row of part.values as Cell[][]) cells.push(row.map((cell) => (cell === "" ? null : cell)));
  }
  return cells;
}

/** `values` has an error for a linked data type. This puts its name there, which is what a formula receives. */
async function nameEntities(sheet: Excel.Worksheet, area: Area, cells: Cell[][]): Promise<void> {
  const suspects: { row: number; column: number }[] = [];
  for (let row = 0; row < cells.length && suspects.length < ENTITIES.most; row++) {
    cells[row].forEach((cell, column) => cell === "#VALUE!" && suspects.push({ row, column }));
  }
  while (suspects.length > 0) {
    const batch = suspects.splice(0, ENTITIES.perRequest);
    const ranges = batch.map(({ row, column }) => sheet.getCell(area.row + row, area.column + column));
    for (const range of ranges) range.load("valuesAsJson");
    await sheet.context.sync();
    batch.forEach(({ row, column }, i) => (cells[row][column] = toCell(ranges[i].valuesAsJson[0][0])));
  }
}
