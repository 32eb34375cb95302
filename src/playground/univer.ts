import { CalculationMode, UniverSheetsCorePreset, type FWorkbook } from "@univerjs/preset-sheets-core";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import { createUniver, LocaleType, type FUniver, type Injector, type IWorksheetData } from "@univerjs/presets";
import "@univerjs/preset-sheets-core/lib/index.css";

/** Univer with its one workbook. `injector` gives the services that the facade `api` leaves out. */
export interface Spreadsheet {
  readonly api: FUniver;
  readonly book: FWorkbook;
  readonly injector: Injector;
}

export function startUniver(container: HTMLElement, sheets: readonly Partial<IWorksheetData>[]): Spreadsheet {
  const { univer, univerAPI: api } = createUniver({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: english },
    presets: [
      UniverSheetsCorePreset({
        container,
        ribbonType: "simple",
        formula: { initialFormulaComputing: CalculationMode.FORCED },
        // Dates and numbers in files stay text until a function reads their column, so this mark would be everywhere.
        sheets: { disableForceStringAlert: true, disableForceStringMark: true },
      }),
    ],
  });
  const ids = sheets.map((_, index) => `sheet-${index + 1}`);
  const book = api.createWorkbook({
    name: "Playground",
    sheetOrder: ids,
    sheets: Object.fromEntries(ids.map((id, index) => [id, { ...sheets[index], id }])),
  });
  return { api, book, injector: univer.__getInjector() };
}
