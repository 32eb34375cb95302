import type { Call } from "../figures/calls";
import type { Area, Format, PlanCell } from "../workbook";

export type Style = Omit<Format, "area">;

export const STYLE = {
  title: { bold: true, fontSize: 18, color: "#0F548C" },
  heading: { bold: true, fontSize: 13, color: "#0F548C", underline: true },
  header: { bold: true, fill: "#EBF3FC" },
  remark: { italic: true, fontSize: 9, color: "#616161" },
  warning: { bold: true, color: "#B10E1C" },
  input: { color: "#0000C0", fill: "#FFF9E5", align: "right" },
} satisfies Record<string, Style>;

function columnName(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnName(Math.floor(column / 26) - 1) + letter;
}

export function area(row: number, column: number, rows = 1, columns = 1): Area {
  return { row, column, rows, columns };
}

/** The absolute address of an area, on the formula's own sheet. */
export function reference({ row, column, rows, columns }: Area): string {
  const first = `$${columnName(column)}$${row + 1}`;
  return rows * columns === 1 ? first : `${first}:$${columnName(column + columns - 1)}$${row + rows}`;
}

export function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

export function formula(expression: string): PlanCell {
  return { formula: `=${expression}` };
}

/** A call whose arguments are expressions. */
export function expression({ name, args }: Call<string>): string {
  return `RISK.${name}(${args.join(",")})`;
}
