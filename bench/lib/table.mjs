const shown = (format) => (value) => (Number.isFinite(value) ? format(value) : "");
const digits = (value, count) => String(Number(value.toPrecision(count)));

/** Each of these gives an empty cell for a figure that is missing. */
export const duration = shown((seconds) => {
  if (seconds >= 1) return `${digits(seconds, 3)} s`;
  return seconds >= 1e-3 ? `${digits(seconds * 1e3, 3)} ms` : `${digits(seconds * 1e6, 3)} µs`;
});
export const megabytes = shown((value) => `${Math.round(value)} MB`);
export const times = shown((ratio) => `${digits(ratio, 2)}×`);
export const percent = shown((share) => `${(100 * share).toFixed(2)}%`);

/** A column of a function's result, by its heading. */
export const column = ([header, ...rows], name) => rows.map((row) => row[header.indexOf(name)]);

export function printTable(header, rows) {
  for (const cells of [header, header.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
  console.log();
}
