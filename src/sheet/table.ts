import { attemptAside } from "../core/errors";
import type { ResultCell, Table } from "./cells";

/**
 * Rows under a header. With `labels=no`, the header and the `textColumns` (names and notes, by position) are left
 * out.
 */
export function resultTable(
  { labels }: { readonly labels: boolean },
  header: readonly string[],
  rows: readonly ResultCell[][],
  textColumns: readonly number[] = [0],
): Table {
  return labels ? [[...header], ...rows] : rows.map((row) => row.filter((_, column) => !textColumns.includes(column)));
}

/** Sentences as one cell, each once. */
export function note(...sentences: (readonly string[] | undefined)[]): string {
  return [...new Set(sentences.flatMap((some) => some ?? []))].join(" ");
}

/** A figure shown beside the main result, or an empty cell where there is none to be had. */
export function orEmpty(compute: () => number): ResultCell {
  const value = attemptAside(compute);
  return value instanceof Error ? "" : value;
}
