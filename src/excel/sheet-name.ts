const LONGEST = 31;

/** Excel keeps this name for its change log. */
const RESERVED = "history";

/** The nearest name to `wanted` that Excel allows and that is not in `taken`, whatever the letter case. */
export function freeSheetName(wanted: string, taken: readonly string[]): string {
  const used = new Set([RESERVED, ...taken.map((name) => name.toLowerCase())]);
  const legal = wanted.replace(/[\\/?*[\]:\p{Cc}\s]+/gu, " ");
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? "" : ` (${copy})`;
    const name = (fit(legal, LONGEST - suffix.length) || "Sheet") + suffix;
    if (!used.has(name.toLowerCase())) return name;
  }
}

/** A name may not start or end with an apostrophe, and a cut must not leave half of a surrogate pair. */
function fit(name: string, length: number): string {
  return name
    .replace(/^[' ]+/, "")
    .slice(0, length)
    .replace(/[' \p{Cs}]+$/u, "");
}
