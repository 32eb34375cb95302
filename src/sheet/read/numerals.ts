/** Numbers written as text. */

export type DecimalMark = "point" | "comma";

/** The value of a text under each decimal mark: NaN where that mark cannot have been meant. */
export interface Numeral extends Readonly<Record<DecimalMark, number>> {
  readonly percent: boolean;
}

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const POINT_OR_THOUSANDS = /^[-+]?[1-9]\d{0,2}\.\d{3}$/;
/** The commonest of the other forms, which is read without the general rules: -0,0125 or 3.29%. */
const SIMPLE = /^(-?\d+)([.,])(\d+)( ?%)?$/;
const CODES = "USD|EUR|GBP|GBp|GBX|CHF|JPY|CNY|RMB|HKD|SGD|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|INR|BRL|MXN|ZAR|KRW|TRY";
const CURRENCY = new RegExp(`(?:US|HK|NZ|[ACRS])?\\p{Sc}|${CODES}|kr\\.?|Fr\\.|Rs\\.?|zł|Kč|円|元`, "u");
const SHAPE = /^([-+]?) ?([\d.,](?:[\d.,' ]*[\d.,])?)(e[-+]?\d+)? ?(-?)$/i;

/** Groups of three digits, or the Indian 12,34,567; then the decimals. */
const DIGITS: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,(\d+))?$/,
};

/** Whether text is a number as a program would print it. */
export function isPlainNumeral(text: string): boolean {
  return text.length <= 64 && PLAIN.test(text);
}

/** Reads trimmed text with a sign, brackets, a currency, a percent sign or thousands separators. */
export function parseNumeral(text: string): Numeral | undefined {
  if (isPlainNumeral(text) && !POINT_OR_THOUSANDS.test(text)) {
    const value = Number(text);
    if (!Number.isFinite(value)) return undefined;
    return { point: value, comma: text.includes(".") ? NaN : value, percent: false };
  }
  if (text.length > 64) return undefined;
  const simple = SIMPLE.exec(text);
  if (simple && (simple[4] || simple[3].length !== 3)) {
    const value = Number(`${simple[1]}.${simple[3]}${simple[4] ? "e-2" : ""}`);
    return {
      point: simple[2] === "." ? value : NaN,
      comma: simple[2] === "," ? value : NaN,
      percent: simple[4] !== undefined,
    };
  }

  let rest = /^[ -~]*$/.test(text) ? text : toAscii(text);
  const percent = rest.includes("%");
  rest = (percent ? rest.replace(/^(-?)%|%(\)?|-)$/, "$1$2") : rest.replace(CURRENCY, "")).replace(/^'/, "").trim();
  const bracketed = rest.startsWith("(") && rest.endsWith(")");
  const shape = SHAPE.exec(bracketed ? rest.slice(1, -1).trim() : rest);
  if (!shape) return undefined;

  const [, sign, digits, exponent, trailingSign] = shape;
  if (Number(bracketed) + sign.length + trailingSign.length > 1 || !/\d/.test(digits)) return undefined;
  const negative = bracketed || sign === "-" || trailingSign === "-";
  // Shifting the exponent gives the double nearest to 3.29%, which 3.29 / 100 may not.
  const power = Number(exponent?.slice(1) ?? 0) - (percent ? 2 : 0);
  const under = (mark: DecimalMark): number => {
    const parts = DIGITS[mark].exec(digits);
    if (!parts) return NaN;
    const value = Number(`0${parts[1].replace(/\D/g, "")}.${parts[2] ?? ""}e${power}`);
    return Number.isFinite(value) ? (negative ? -value : value) : NaN;
  };
  const [point, comma] = [under("point"), under("comma")];
  if (Number.isNaN(point) && Number.isNaN(comma)) return undefined;
  // 1,234% and 1,234e-2 have no thousands: the smaller reading is meant.
  if (percent || exponent) {
    if (Math.abs(point) < Math.abs(comma)) return { point, comma: NaN, percent };
    if (Math.abs(comma) < Math.abs(point)) return { point: NaN, comma, percent };
  }
  return { point, comma, percent };
}

function toAscii(text: string): string {
  // NFKC would make a digit of a footnote's mark.
  if (/[\p{No}]/u.test(text)) return "";
  return text
    .normalize("NFKC")
    .replace(/[−–—‐]/g, "-")
    .replace(/[’‘`]/g, "'")
    .replace(/\s/g, " ");
}

/** The decimal mark that a numeral can only have been written with. */
export function markOf({ point, comma }: Numeral): DecimalMark | undefined {
  return Number.isNaN(comma) ? "point" : Number.isNaN(point) ? "comma" : undefined;
}

/** Whether a numeral such as 1,234 has two values. */
export function isAmbiguous(numeral: Numeral): boolean {
  return markOf(numeral) === undefined && numeral.point !== numeral.comma;
}

/**
 * One number that someone typed, or a quotient such as 4.47%/252. Returns each value that may have been meant:
 * none, one or two. `fits` rules out a reading that makes no sense for the argument.
 */
export function typedNumber(text: string, fits: (value: number) => boolean = () => true): number[] {
  const [above, below, ...more] = text.split("/").map((part) => part.trim());
  if (below !== undefined) {
    if (more.length > 0) return [];
    const quotients = typedNumber(above).flatMap((a) => typedNumber(below).map((b) => a / b));
    return quotients.filter(Number.isFinite);
  }
  const numeral = parseNumeral(above);
  if (!numeral) return [];
  if (!isAmbiguous(numeral)) return [numeral[markOf(numeral) ?? "point"]];
  const fitting = [numeral.point, numeral.comma].filter(fits);
  if (fitting.length < 2) return [fitting[0] ?? numeral.point];
  // 1.819 is a decimal and 250,000 is round. 1,819 and 2.500 could be either.
  return /\.\d(?!00)|,000/.test(above) ? [numeral.point] : fitting;
}
