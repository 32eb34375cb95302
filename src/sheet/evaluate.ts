import { BadInput, NoAnswer } from "../core/errors";
import { CATALOG } from "./catalog";
import type { Argument, ResultCell, Table } from "./cells";
import type { CallContext } from "./definition";
import { toSheetError } from "./errors";
import { choose } from "./read/names";

const NAMES = CATALOG.map(({ name }) => name);
/** Excel's limit on the text in a cell. */
const LONGEST_TEXT = 32_767;

/** Excel would show NaN or an infinity as a number. */
function safe(cell: ResultCell): ResultCell {
  if (typeof cell === "string") return cell.slice(0, LONGEST_TEXT);
  if (typeof cell !== "number") return cell;
  if (Number.isFinite(cell)) return cell === 0 ? 0 : cell;
  throw new NoAnswer("The result is beyond the range of numbers. Check the units of data, weights and horizon.");
}

/** Runs a worksheet function. Every host comes in here, and nothing but a `SheetError` comes out. */
export async function evaluate(name: string, args: readonly Argument[], context: CallContext = {}): Promise<Table> {
  try {
    const definition = CATALOG[NAMES.indexOf(choose(name, NAMES, "function"))];
    const names = definition.parameters.map((parameter) => parameter.name);
    if (args.slice(names.length).some((arg) => arg != null)) {
      throw new BadInput(`${definition.name} takes at most ${names.length} arguments: ${names.join(", ")}.`);
    }
    const table = await definition.run(Object.fromEntries(names.map((key, i) => [key, args[i]])), context);
    return table.map((row) => row.map(safe));
  } catch (error) {
    throw toSheetError(error);
  }
}
