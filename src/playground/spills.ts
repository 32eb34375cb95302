import type { FormulaDataModel } from "@univerjs/preset-sheets-core";
import type { IRange, IUnitRange } from "@univerjs/presets";

interface Spill {
  readonly sheetId: string;
  readonly range: IRange;
  readonly values: unknown[];
}

/** Tells which spilled cells have changed. */
export class Spills {
  private known = new Map<string, Spill>();

  constructor(
    private readonly model: FormulaDataModel,
    private readonly unitId: string,
  ) {}

  /** The cells of each spill that differs from the last time, as it was and as it is, less its formula's own cell. */
  changes(): IUnitRange[] {
    const [before, now] = [this.known, this.read()];
    this.known = now;
    const missingFrom = (others: Map<string, Spill>, spills: Map<string, Spill>): Spill[] =>
      [...spills]
        .filter(([key, { values }]) => !others.get(key)?.values.every((value, i) => Object.is(value, values[i])))
        .map(([, spill]) => spill);
    return [...missingFrom(before, now), ...missingFrom(now, before)].flatMap(({ sheetId, range }) =>
      [
        { ...range, startColumn: range.startColumn + 1 },
        { ...range, startRow: range.startRow + 1 },
      ]
        .filter(({ startRow, endRow, startColumn, endColumn }) => startRow <= endRow && startColumn <= endColumn)
        .map((part) => ({ unitId: this.unitId, sheetId, range: part })),
    );
  }

  private read(): Map<string, Spill> {
    const spills = new Map<string, Spill>();
    for (const [sheetId, anchors] of Object.entries(this.model.getArrayFormulaRange()[this.unitId] ?? {})) {
      const cells = this.model.getArrayFormulaCellData()[this.unitId]?.[sheetId];
      for (const range of Object.values(anchors ?? {}).flatMap((row) => Object.values<IRange | undefined>(row))) {
        if (!range) continue;
        const { startRow, endRow, startColumn, endColumn } = range;
        const values: unknown[] = [];
        for (let row = startRow; row <= endRow; row++) {
          for (let column = startColumn; column <= endColumn; column++) values.push(cells?.[row]?.[column]?.v);
        }
        spills.set([sheetId, startRow, endRow, startColumn, endColumn].join(), {
          sheetId,
          range: { ...range },
          values,
        });
      }
    }
    return spills;
  }
}
