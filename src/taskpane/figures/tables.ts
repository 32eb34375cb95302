import { isCellError, type ResultCell } from "../../sheet/cells";

/** A cell's number. Where it has none, this throws the cell's own reason. */
export function numberOf(cell: ResultCell): number {
  if (typeof cell === "number") return cell;
  throw new Error(isCellError(cell) ? cell.message : "A figure is missing from the result.");
}

/** A cell's number, where a result may leave it blank or fail it alone. */
export function optionalNumber(cell: ResultCell | undefined): number | undefined {
  return typeof cell === "number" ? cell : undefined;
}

/** A cell's number as `write` has it, or a dash. */
export function written(cell: ResultCell | undefined, write: (value: number) => string): string {
  return typeof cell === "number" ? write(cell) : "–";
}

export function textOf(cell: ResultCell): string {
  return isCellError(cell) ? cell.message : String(cell);
}

export function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}
