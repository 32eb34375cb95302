/** Asserts that `actual` is within a relative `tolerance` of `expected`. */
export function expectNear(actual, expected, tolerance = 1e-10) {
  if (!(Math.abs(actual - expected) <= tolerance * Math.abs(expected))) expect(actual).toBe(expected);
}

/** A result's rows as objects, by its header. */
export function records([header, ...rows]) {
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

export function column(table, name) {
  return records(table).map((row) => row[name]);
}

/** A table of two columns as an object. */
export function statistics(table) {
  return Object.fromEntries(table.slice(1));
}

export function refusal(code, message) {
  return { code, message: expect.stringMatching(message) };
}
