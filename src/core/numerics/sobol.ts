import { type Random, seeded } from "./random";

const BITS = 20;

/** Whether x has the greatest possible order modulo this polynomial over GF(2), written as bits. */
function isPrimitive(polynomial: number, degree: number): boolean {
  let [power, order] = [1, 0];
  do {
    power <<= 1;
    if (power >> degree) power ^= polynomial;
    order++;
  } while (power !== 1);
  return order === 2 ** degree - 1;
}

const degreeOf = (polynomial: number): number => 31 - Math.clz32(polynomial);
const polynomials = [0b11];

function primitivePolynomial(index: number): number {
  for (let next = polynomials[polynomials.length - 1] + 2; polynomials.length <= index; next += 2) {
    if (isPrimitive(next, degreeOf(next))) polynomials.push(next);
  }
  return polynomials[index];
}

/** Sobol's (1967) recurrence for one coordinate, from random odd starting values. */
function directionNumbers(coordinate: number, random: Random): number[] {
  if (coordinate === 0) return Array.from({ length: BITS }, (_, k) => 1 << (31 - k));
  const polynomial = primitivePolynomial(coordinate - 1);
  const degree = degreeOf(polynomial);
  const numbers: number[] = [];
  for (let k = 0; k < BITS; k++) {
    if (k < degree) {
      numbers[k] = (2 * Math.floor(random() * 2 ** k) + 1) << (31 - k);
      continue;
    }
    numbers[k] = numbers[k - degree] >>> degree;
    for (let back = 1; back <= degree; back++) if ((polynomial >> (degree - back)) & 1) numbers[k] ^= numbers[k - back];
  }
  return numbers;
}

/** Matoušek's (1998) linear scramble: each binary digit is added to a random choice of the later ones. */
function scramble(numbers: readonly number[], random: Random): number[] {
  const images = numbers.map((_, k) => (1 << (31 - k)) | Math.floor(random() * 2 ** (31 - k)));
  return numbers.map((number) => images.reduce((sum, image, k) => ((number >>> (31 - k)) & 1 ? sum ^ image : sum), 0));
}

/**
 * A scrambled Sobol sequence of up to 2²⁰ points in the open unit cube. Each point alone is uniform, so sequences
 * from different seeds give independent estimates. A call returns the next point, in the same array.
 */
export function sobol(dimension: number, seed: number): () => Float64Array {
  const random = seeded(seed);
  const numbers = Array.from({ length: dimension }, (_, i) => scramble(directionNumbers(i, random), random));
  const digits = Uint32Array.from(numbers, () => random() * 2 ** 32);
  const point = new Float64Array(dimension);
  let count = 0;
  return () => {
    count++;
    const lowestBit = 31 - Math.clz32(count & -count);
    for (let i = 0; i < dimension; i++) {
      point[i] = (digits[i] + 0.5) / 2 ** 32;
      digits[i] ^= numbers[i][lowestBit];
    }
    return point;
  };
}
