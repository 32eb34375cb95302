import {
  FormulaExecuteStageType,
  InsertColMutation,
  InsertRowMutation,
  MoveColsMutation,
  MoveRangeMutation,
  MoveRowsMutation,
  RemoveColMutation,
  RemoveRowMutation,
  ReorderRangeMutation,
  SetTriggerFormulaCalculationStartMutation,
} from "@univerjs/preset-sheets-core";
import type { Spreadsheet } from "./univer";

/** A cell. Rows and columns count from 0. */
export interface Place {
  readonly sheetId: string;
  readonly row: number;
  readonly column: number;
}

export interface RecalculationListener {
  /** A sweep evaluates each formula at most once. A calculation has a second one for formulas over spilled cells. */
  onSweep(): void;
  onEnd(): void;
}

const SWEEP_STAGES = [FormulaExecuteStageType.START_DEPENDENCY, FormulaExecuteStageType.START_DEPENDENCY_ARRAY_FORMULA];

const MOVES = [
  InsertRowMutation,
  InsertColMutation,
  RemoveRowMutation,
  RemoveColMutation,
  MoveRowsMutation,
  MoveColsMutation,
  MoveRangeMutation,
  ReorderRangeMutation,
].map(({ id }) => id);

/** Follows and triggers Univer's calculations. */
export class Recalculation {
  /** Also true until the first calculation has ended. */
  running = true;

  constructor(
    private readonly spreadsheet: Spreadsheet,
    listener: RecalculationListener,
  ) {
    const { api } = spreadsheet;
    const engine = api.getFormula();
    engine.calculationStart(() => (this.running = true));
    engine.calculationProcessing(({ stage }) => SWEEP_STAGES.includes(stage) && listener.onSweep());
    engine.calculationEnd(() => {
      this.running = false;
      listener.onEnd();
    });
    // Calls and messages are filed by cell. So when cells move, every formula runs again, as it does in Excel.
    api.addEvent(api.Event.CommandExecuted, ({ id }) => MOVES.includes(id) && engine.executeCalculation());
  }

  /** Runs the formulas in or over a block of cells again, and all that depend on them. */
  request({ sheetId, row, column }: Place, rows = 1, columns = 1): void {
    const { api, book } = this.spreadsheet;
    const range = { startRow: row, startColumn: column, endRow: row + rows - 1, endColumn: column + columns - 1 };
    const dirtyRanges = [{ unitId: book.getId(), sheetId, range }];
    api.syncExecuteCommand(SetTriggerFormulaCalculationStartMutation.id, { dirtyRanges }, { onlyLocal: true });
  }
}
