import { ISheetClipboardService, PREDEFINED_HOOK_NAME_PASTE } from "@univerjs/preset-sheets-core";
import { readFile } from "../files/read";
import { growTo, toCellData, widthOf } from "./ranges";
import type { Status } from "./status";
import type { Spreadsheet } from "./univer";

const BLANK = { v: null, t: null, f: null, si: null, p: null };

/** Several lines that are neither cells copied from a spreadsheet nor formulas. Code editors add HTML, but no table. */
function isDataText(text = "", html = ""): boolean {
  return /[\r\n]/.test(text.trim()) && !/<table/i.test(html) && !text.startsWith("=");
}

async function textOf(item: ClipboardItem, type: string): Promise<string | undefined> {
  return item.types.includes(type) ? (await item.getType(type)).text() : undefined;
}

/**
 * Reads pasted text as a file is read. Univer would split it only at tabs, and would guess at each date and number
 * alone, so that 01/02/2024 above 13/02/2024 became the 2nd of January.
 */
export function acceptPastedText({ book, injector }: Spreadsheet, status: Status): void {
  async function pasteText(text: string): Promise<boolean> {
    try {
      const sheet = book.getActiveSheet();
      const { startRow = 0, startColumn = 0 } = sheet.getActiveRange()?.getRange() ?? {};
      const grid = await readFile(new TextEncoder().encode(text), "The pasted text");
      const columns = { length: widthOf(grid) };
      const cells = grid.map((row) =>
        Array.from(columns, (_, j) => ({ ...BLANK, ...((row[j] ?? "") !== "" && toCellData(row[j]!)) })),
      );
      growTo(sheet, startRow + grid.length, startColumn + columns.length);
      sheet.getRange(startRow, startColumn, grid.length, columns.length).setValues(cells).activate();
      return true;
    } catch (error) {
      status.tell(["error", (error as Error).message]);
      return false;
    }
  }

  // The facade's BeforeClipboardPaste event cannot cancel a paste from the menu, so both ways in are wrapped.
  const clipboard = injector.get(ISheetClipboardService);
  const fromKeys = clipboard.legacyPaste.bind(clipboard);
  const fromMenu = clipboard.paste.bind(clipboard);
  clipboard.legacyPaste = (html, text, ...rest) =>
    isDataText(text, html) ? pasteText(text!) : fromKeys(html, text, ...rest);
  clipboard.paste = async (item, type, target) => {
    const [text, html] = await Promise.all([textOf(item, "text/plain"), textOf(item, "text/html")]);
    const wantsValues = type !== PREDEFINED_HOOK_NAME_PASTE.SPECIAL_PASTE_FORMAT;
    return wantsValues && isDataText(text, html) ? pasteText(text!) : fromMenu(item, type, target);
  };
}
