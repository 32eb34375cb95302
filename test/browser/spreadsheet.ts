import type { Page } from "playwright-core";
import type { Value } from "../../src/sheet/cells";
import type { Playground } from "../../src/playground";

declare const playground: Playground;

/** The playground's cells. An address without a sheet is on the active one. */
export class Spreadsheet {
  constructor(private readonly page: Page) {}

  /** Waits until no formula is being calculated. */
  settled() {
    return this.page.evaluate(() => playground.settled());
  }

  /** Waits for an expression to be true. Playwright's own wait needs eval for one, which the page forbids. */
  async until(expression: string) {
    for (const deadline = Date.now() + 60_000; !(await this.page.evaluate(expression));) {
      if (Date.now() > deadline) throw new Error(`Never true: ${expression}`);
      await this.page.waitForTimeout(50);
    }
  }

  /** Enters values, or formulas where text starts with "=", from the address on. */
  async enter(address: string, cells: Value | (Value | null)[][]) {
    await this.page.evaluate(
      ([address, rows]) => {
        const corner = playground.range(address);
        const sheet = playground.univer.getActiveWorkbook()!.getSheetBySheetId(corner.getSheetId())!;
        const range = sheet.getRange(corner.getRow(), corner.getColumn(), rows.length, rows[0].length);
        const blank = { v: null, f: null, p: null };
        range.setValues(rows.map((row) => row.map((cell) => cell ?? blank)) as never);
      },
      [address, Array.isArray(cells) ? cells : [[cells]]] as const,
    );
  }

  /** As `enter`, and waits for the results. */
  async set(address: string, cells: Value | (Value | null)[][]) {
    await this.enter(address, cells);
    await this.settled();
  }

  /** Gives the sheet the keyboard, at a cell. */
  async goTo(address: string) {
    await this.page.locator("#sheet").click({ position: { x: 300, y: 400 } });
    await this.select(address);
  }

  /** The address of a block of this size at A1. */
  address(rows: number, columns: number) {
    return this.page.evaluate(
      ([rows, columns]) => playground.range("A1").offset(0, 0, rows, columns).getA1Notation(),
      [rows, columns],
    );
  }

  /** The values of a range, spilled ones too, with null for a blank and an error as its code. */
  async values(address: string) {
    await this.settled();
    return this.page.evaluate((address) => playground.values(playground.range(address)), address);
  }

  async value(address: string) {
    return (await this.values(address))[0][0];
  }

  formulas(address: string) {
    return this.page.evaluate((address) => playground.range(address).getFormulas(), address);
  }

  /** Adds and shows a sheet with these values from A1, text staying text, and returns its name. */
  load(name: string, cells: (Value | null)[][]) {
    return this.page.evaluate(
      ([name, json]) =>
        playground.workbook.addSheet({ name, blocks: [{ row: 0, column: 0, cells: JSON.parse(json) }] }),
      [name, JSON.stringify(cells)],
    );
  }

  select(address: string) {
    return this.page.evaluate((address) => {
      const range = playground.range(address);
      playground.univer.getActiveWorkbook()!.setActiveSheet(range.getSheetId());
      range.activate();
    }, address);
  }

  sheetNames() {
    return this.page.evaluate(() =>
      playground.univer
        .getActiveWorkbook()!
        .getSheets()
        .map((sheet) => sheet.getSheetName()),
    );
  }

  activeSheet() {
    return this.page.evaluate(() => playground.univer.getActiveWorkbook()!.getActiveSheet().getSheetName());
  }
}
