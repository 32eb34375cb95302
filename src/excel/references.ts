// `data` may be text that names a range. Nothing here uses Office, so the playground shares it.
import { CATALOG } from "../sheet/catalog";
import type { Argument, Grid } from "../sheet/cells";
import type { Area } from "../taskpane/workbook";

/** The position of the argument that may name a range, or -1 if the function has none. */
function referencePosition(name: string): number {
  const parameters = CATALOG.find((definition) => definition.name === name)?.parameters ?? [];
  return parameters.findIndex((parameter) => parameter.name === "data" || parameter.name === "prices");
}

/** One cell of text is never data, so it is a reference, unless it is blank, an error value or a number. */
function asReference(arg: Argument): string | undefined {
  const cell = typeof arg === "object" && arg?.length === 1 && arg[0].length === 1 ? arg[0][0] : arg;
  if (typeof cell !== "string" || cell.trim().startsWith("#") || /^[-+\d\s.,%]*$/.test(cell)) return undefined;
  return cell.trim();
}

/** The arguments of a call, with the cells of the range that `data` names in place of the name. */
export function withNamedRange(
  name: string,
  args: readonly Argument[],
  read: (reference: string) => Promise<Grid>,
): readonly Argument[] | Promise<readonly Argument[]> {
  const position = referencePosition(name);
  const reference = asReference(args[position]);
  if (reference === undefined) return args;
  return read(reference).then((cells) => args.map((arg, i) => (i === position ? cells : arg)));
}

/** Splits `'Q1 ''24'!A1:C9` into the sheet's plain name, if it has one, and the rest. */
export function splitReference(reference: string): { sheet?: string; local: string } {
  const text = reference.trim().replace(/^=/, "");
  const bang = text.lastIndexOf("!");
  if (bang < 0) return { local: text };
  const sheet = text.slice(0, bang);
  return {
    sheet: /^'.*'$/.test(sheet) ? sheet.slice(1, -1).replaceAll("''", "'") : sheet,
    local: text.slice(bang + 1),
  };
}

/** True for A1, $A$1:$C$9, A:C and 2:9. */
export function isAddress(local: string): boolean {
  return /^([A-Z]{1,3}\d+(:[A-Z]{1,3}\d+)?|[A-Z]{1,3}:[A-Z]{1,3}|\d+:\d+)$/i.test(local.replaceAll("$", ""));
}

function columnLetters(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : columnLetters(Math.floor(column / 26) - 1) + last;
}

/** How a formula on another sheet refers to an area. Quotes are always legal, so the name always gets them. */
export function absoluteReference(sheet: string, { row, column, rows, columns }: Area): string {
  const first = `$${columnLetters(column)}$${row + 1}`;
  const last = `$${columnLetters(column + columns - 1)}$${row + rows}`;
  return `'${sheet.replaceAll("'", "''")}'!${first}:${last}`;
}
