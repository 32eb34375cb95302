import type { Failure, Formulas } from "./formulas";
import type { Spreadsheet } from "./univer";

type Kind = "hint" | "busy" | "error";

const HINT = "Type =RISK. in a cell to see the functions. Paste or drop your own data: it never leaves this page.";

/** The line under the sheet. It shows why a cell failed, since Univer's errors carry no message. */
export class Status {
  private notice?: [Kind, string];

  constructor(
    private readonly element: HTMLElement,
    private readonly spreadsheet: Spreadsheet,
    private readonly formulas: Formulas,
  ) {
    const { api } = spreadsheet;
    api.addEvent(api.Event.SelectionChanged, () => this.show());
    api.addEvent(api.Event.ActiveSheetChanged, () => this.show());
    const dismiss = ({ target }: Event): void => {
      if (this.notice && target !== element) this.tell(undefined);
    };
    for (const type of ["pointerdown", "keydown"]) addEventListener(type, dismiss, { capture: true });
    formulas.onChange(() => this.show());
    this.show();
  }

  /** Shows a message until the next click or key. */
  tell(notice: [Kind, string] | undefined): void {
    this.notice = notice;
    this.show();
  }

  private show(): void {
    const [kind, text] = this.notice ?? this.current();
    this.element.className = kind;
    if (this.element.textContent !== text) this.element.textContent = text;
  }

  /** The selected cell's error comes first. Enter moves off a new formula, so the sheet's latest error shows too. */
  private current(): [Kind, string] {
    const { book } = this.spreadsheet;
    const sheet = book.getActiveSheet();
    const failures = this.formulas.failures().filter(({ place }) => place.sheetId === sheet.getSheetId());
    const isShown = ({ place }: Failure): boolean =>
      String(sheet.getSheet().getCell(place.row, place.column)?.v).startsWith("#");
    const cell = book.getActiveCell();
    const firstAt = (row?: number, column?: number): Failure | undefined =>
      failures.find((failure) => failure.place.row === row && failure.place.column === column && isShown(failure));

    const awaited = this.formulas.awaited();
    const latest = awaited.length === 0 ? failures.find(isShown)?.place : undefined;
    const failure = firstAt(cell?.getRow(), cell?.getColumn()) ?? firstAt(latest?.row, latest?.column);
    if (failure) {
      const address = sheet.getRange(failure.place.row, failure.place.column).getA1Notation();
      return ["error", `${failure.code} in ${address}. ${failure.message}`];
    }
    if (awaited.length > 1) return ["busy", `Calculating ${awaited.length} formulas…`];
    if (awaited.length === 1) return ["busy", `Calculating…${awaited[0] ? ` ${Math.floor(100 * awaited[0])}%` : ""}`];
    return ["hint", HINT];
  }
}
