import { BadInput, NoAnswer } from "../core/errors";
import type { CellError, ErrorCode } from "./cells";

/** Layers above `sheet` throw this for input that they refuse themselves. */
export { BadInput };

/** What every failed call throws. */
export class SheetError extends Error implements CellError {
  override readonly name = "TailboundError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Any failure as one of the two errors. A fault of our own says so, and keeps its cause. */
export function toSheetError(error: unknown): SheetError {
  if (error instanceof SheetError) return error;
  if (error instanceof NoAnswer) return new SheetError("#N/A", error.message);
  if (error instanceof BadInput) return new SheetError("#VALUE!", error.message);
  const detail = error instanceof Error ? error.message : String(error);
  return new SheetError("#VALUE!", `Internal fault in Tailbound: ${detail}. Please report it.`, { cause: error });
}

/** A failure as the content of one cell. */
export function toCellError(error: unknown): CellError {
  const { code, message } = toSheetError(error);
  return { code, message };
}
