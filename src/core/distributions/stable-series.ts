import { lazy } from "../numerics/lazy";
import { gaussLegendre } from "../numerics/legendre";
import { tangent } from "./stable-integrals";

/** The far end of a ray in the right half of the complex plane. */
interface Ray {
  readonly radius: number;
  readonly angle: number;
}

const { cos, exp, expm1, sin } = Math;

/** Terms of each Taylor series. */
export const TERMS = 20;
/** The series of the density f, then of its derivatives f_α, f_γ, f_αα, f_αγ and f_γγ. */
export const SERIES = 6;
/** A ray ends where the integrand has fallen to exp(−DECAY). */
const DECAY = 38;
const ANGLES = Array.from({ length: 17 }, (_, i) => (Math.PI * (i - 8)) / 16);

/** Nodes along a ray. They crowd at its start, where t^α is not smooth. */
const RULE = lazy(() =>
  gaussLegendre(48).map(({ node, weight }) => ({
    share: node ** 4,
    logShare: 4 * Math.log(node),
    weight: 4 * node ** 3 * weight,
  })),
);

/** κ = tan(πα/2) / (2 − α) and its first two derivatives. */
function skewFactor(alpha: number): [number, number, number] {
  const [gap, c] = [2 - alpha, Math.PI / 2];
  if (gap < 1e-3) {
    const square = (c * gap) ** 2;
    return [
      -c * (1 + square / 3 + (2 * square * square) / 15),
      c ** 3 * gap * (2 / 3 + (8 * square) / 15),
      -(c ** 3) * (2 / 3 + (8 * square) / 5),
    ];
  }
  const t = tangent(alpha);
  const slope = c * (1 + t * t);
  const first = (slope + t / gap) / gap;
  return [t / gap, first, (Math.PI * t * slope + 2 * first) / gap];
}

/**
 * Taylor series of the standard S0 density, by Fourier inversion: f(z) = Re ∫ exp(−H) dt / π over t > 0, where
 * H = i·t·z + t^α − i·γ·κ·(t^α − t) and γ = (2 − α)·β. The path is turned to the ray along which H grows fastest, so
 * that the integrand hardly oscillates and one short rule serves every z. Derivatives pass under the integral.
 */
export class StableSeries {
  private readonly excess: number;
  private readonly factor: [number, number, number];
  /** For each of the angles, Re H = radius·(linear − z·sine) + radius^α·curved. */
  private readonly growth: { sine: number; linear: number; curved: number }[];

  constructor(
    alpha: number,
    private readonly gamma: number,
  ) {
    // κ has a pole at α = 1, which t^α − t cancels. Keep just clear of it.
    this.excess = Math.abs(alpha - 1) < 1e-6 ? 1e-6 : alpha - 1;
    this.factor = skewFactor(1 + this.excess);
    const skew = gamma * this.factor[0];
    this.growth = ANGLES.map((angle) => {
      const [sine, turned] = [sin(angle), (1 + this.excess) * angle];
      return { sine, linear: -skew * sine, curved: cos(turned) + skew * sin(turned) };
    });
  }

  /** The shortest ray that is long enough at z. Its radius is known to exceed `least`. */
  ray(z: number, least: number): Ray {
    for (let radius = least; ; radius *= 1.1) {
      const power = radius ** (1 + this.excess);
      let best = 0;
      let highest = -Infinity;
      for (let i = 0; i < ANGLES.length; i++) {
        const { sine, linear, curved } = this.growth[i];
        const height = radius * (linear - z * sine) + power * curved;
        if (height > highest) [best, highest] = [i, height];
      }
      if (!(highest < DECAY)) return { radius, angle: ANGLES[best] };
    }
  }

  /** The coefficient of ((x − z)·radius)^k in series s, at index k·SERIES + s. */
  coefficients(z: number, ray: Ray): Float64Array {
    // Far out the ray is the imaginary axis. Taking that exactly keeps the tiny real part free of the rest.
    const cosine = Math.abs(ray.angle) === Math.PI / 2 ? 0 : cos(ray.angle);
    const sine = sin(ray.angle);
    const moments = this.moments(z, ray, cosine, sine);
    const coefficients = new Float64Array(TERMS * SERIES);
    let re = (ray.radius * cosine) / Math.PI;
    let im = (ray.radius * sine) / Math.PI;
    for (let k = 0; k < TERMS; k++) {
      for (let at = k * SERIES; at < (k + 1) * SERIES; at++) {
        coefficients[at] = re * moments[2 * at] - im * moments[2 * at + 1];
      }
      // Each derivative in z brings down −i·t.
      const next = (re * sine + im * cosine) / (k + 1);
      im = (im * sine - re * cosine) / (k + 1);
      re = next;
    }
    return coefficients;
  }

  /** ∫ share^k · (exp(−H) and its five derivatives) d share, as pairs of real and imaginary parts. */
  private moments(z: number, { radius, angle }: Ray, cosine: number, sine: number): Float64Array {
    const { excess, gamma } = this;
    const [kappa, kappa1, kappa2] = this.factor;
    const logRadius = Math.log(radius);
    const turnRe = -2 * sin((excess * angle) / 2) ** 2;
    const turnIm = sin(excess * angle);
    const moments = new Float64Array(2 * TERMS * SERIES);
    const terms = new Float64Array(2 * SERIES);
    for (const { share, logShare, weight } of RULE()) {
      const tRe = radius * share * cosine;
      const tIm = radius * share * sine;
      const log = logRadius + logShare;
      // d = t^α − t, p = t^α, and p1, p2 are its derivatives in α.
      const stretch = expm1(excess * log);
      const eRe = stretch + (1 + stretch) * turnRe;
      const eIm = (1 + stretch) * turnIm;
      const dRe = tRe * eRe - tIm * eIm;
      const dIm = tRe * eIm + tIm * eRe;
      const pRe = tRe + dRe;
      const pIm = tIm + dIm;
      const p1Re = log * pRe - angle * pIm;
      const p1Im = log * pIm + angle * pRe;
      const p2Re = log * p1Re - angle * p1Im;
      const p2Im = log * p1Im + angle * p1Re;
      // The derivatives of H: g in γ, a in α, ag in both and aa twice in α.
      const gRe = kappa * dIm;
      const gIm = -kappa * dRe;
      const agRe = kappa1 * dIm + kappa * p1Im;
      const agIm = -kappa1 * dRe - kappa * p1Re;
      const aRe = p1Re + gamma * agRe;
      const aIm = p1Im + gamma * agIm;
      const aaRe = p2Re + gamma * (kappa2 * dIm + 2 * kappa1 * p1Im + kappa * p2Im);
      const aaIm = p2Im - gamma * (kappa2 * dRe + 2 * kappa1 * p1Re + kappa * p2Re);

      const size = weight * exp(tIm * z - pRe - gamma * gRe);
      const phase = -(tRe * z + pIm + gamma * gIm);
      const re = size * cos(phase);
      const im = size * sin(phase);
      putProduct(terms, 0, re, im, 1, 0);
      putProduct(terms, 1, re, im, -aRe, -aIm);
      putProduct(terms, 2, re, im, -gRe, -gIm);
      putProduct(terms, 3, re, im, aRe * aRe - aIm * aIm - aaRe, 2 * aRe * aIm - aaIm);
      putProduct(terms, 4, re, im, aRe * gRe - aIm * gIm - agRe, aRe * gIm + aIm * gRe - agIm);
      putProduct(terms, 5, re, im, gRe * gRe - gIm * gIm, 2 * gRe * gIm);
      addPowers(moments, terms, share);
    }
    return moments;
  }
}

function putProduct(pairs: Float64Array, at: number, aRe: number, aIm: number, bRe: number, bIm: number): void {
  pairs[2 * at] = aRe * bRe - aIm * bIm;
  pairs[2 * at + 1] = aRe * bIm + aIm * bRe;
}

/** Adds terms·share^k to the k-th block of `moments`, for as long as that matters. */
function addPowers(moments: Float64Array, terms: Float64Array, share: number): void {
  const ratio = DECAY * share;
  for (let k = 0, power = 1, size = 1; k < TERMS && size > 1e-16; power *= share, size *= ratio / ++k) {
    for (let s = 0; s < 2 * SERIES; s++) moments[2 * SERIES * k + s] += power * terms[s];
  }
}
