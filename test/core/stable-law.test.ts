import fc from "fast-check";
import { normalProbability } from "../../src/core/distributions/normal";
import { stable } from "../../src/core/distributions/stable";
import { NoAnswer } from "../../src/core/errors";
import { integrate } from "../../src/core/numerics/quadrature";
import { expectNear } from "../support/results";

describe("against mpmath at 40 digits or more", () => {
  // By inversion of the characteristic function, which shares no formula with the integrals under test.
  test.each([
    [0.5, 0, 0.001, 0.63658158480143, 0.5006366070418965],
    [0.5, -0.6, -100000000.0, 3.1914363757502905e-13, 6.382974621727549e-5],
    [0.7, 1, 0.4, 2.2528641557374635e-6, 2.4337407707944624e-8],
    [0.8, -0.4, 0.7, 0.040089743683484454, 0.8953906403304714],
    [0.93, -1, -100000.0, 1.3780022990630421e-10, 1.4814552371067666e-5],
    [0.999999, 0.5, 318308, 0.04683073385007166, 0.07999196081109192],
    [1, 0.5, -2, 0.04088666621688551, 0.07501120374758256],
    [1, 1, -3.5, 6.966282982869977e-25, 7.689777853550433e-27],
    [1, 1e-7, -0.3, 0.29202742692658107, 0.4072264077646045],
    [1, -0.3, -10000000.0, 4.1380309221770184e-15, 4.13802976079827e-8],
    [1.0000000001, 1, -6366197199.5, 4.312952422026839e-6, 2.0116198201925298e-7],
    [1.00021, -1, 3030, 0.1230818210200715, 0.3477000986059963],
    [1.025, 0, -0.015, 0.3150397833582427, 0.4952737496015378],
    [1.3, 1, -7, 1.9114987263485312e-14, 9.56696594938443e-16],
    [1.5, 0.3, 1e-9, 0.2739614887099341, 0.5618490529924564],
    [1.5, 0.999999, -40, 3.033266822693796e-11, 7.98590969648802e-10],
    [1.99, -1, -6, 0.0001847368982741091, 0.0003618477637919782],
    [1.9999999999, 0.5, -11, 6.239982460256167e-14, 2.2149838473438437e-13],
    [1.9, 1, -15, 2.004413594991556e-31, 2.031689264102669e-32],
    [0.3, 0.5, 0.02, 1.8142537719016565, 0.27893360125677735],
    [0.1, -0.5, -3, 0.009111174352203513, 0.42984083209971163],
  ])("alpha %p, beta %p at %p", (alpha, beta, x, density, probability) => {
    const law = stable(alpha, beta, 1, 0);
    expectNear(law.density(x), density, 1e-9);
    expectNear(law.probability(x), probability, 1e-9);
    expect(Math.abs(law.quantile(probability) - x)).toBeLessThan(1e-9 * Math.max(Math.abs(x), 1e-3));
  });

  // By Nolan's integral, since inversion would take hundreds of digits here.
  test.each([
    [1, -5, 1.601617442505904e-264],
    [1.00021, -3036.5, 4.493882274482064e-254],
    [1.5, -20, 5.840472553792873e-260],
  ])("the thin tail of alpha %p, beta 1 at %p", (alpha, x, probability) => {
    expectNear(stable(alpha, 1, 1, 0).probability(x), probability, 1e-9);
  });

  // From E|X − x|, again by inversion.
  test.each([
    [1.7, -0.15, 0.033207997728366426, -6.513812461940768],
    [1.5, 0.3, 0.0005565048366997659, -119.50665067397995],
    [1.3, 1, 7.467093267571684e-5, -5.135714215961655],
    [1.3, 1, 0.8943536875141442, -1.5957371472986255],
    [1.01, 0, 0.015355653507808598, -2020.0839679347541],
    [1.001, -0.5, 0.027083142717076743, -17269.322623220898],
    [1.00001, 0.5, 0.016580199579836023, -991722.126943443],
    [1.99999, -1, 1.8162978878814827e-7, -15.131737011373277],
    [1.5, -1, 3.9894228040143266e-10, -3000000.0],
    [1.6, 0.4, 0.5562665394955125, -1.3695527527905225],
  ])("the tail mean of alpha %p, beta %p below probability %p", (alpha, beta, p, expected) => {
    expectNear(stable(alpha, beta, 1, 0).tailMean(p), expected, 1e-9);
  });
});

describe("closed forms", () => {
  test.each([1e-3, 0.05, 1 / 3, 7, 1e12, 1e200])("Lévy's law at %p", (x) => {
    const levy = stable(0.5, 1, 1, 0);
    expectNear(levy.density(x), Math.exp(-0.5 / x) / Math.sqrt(2 * Math.PI) / x ** 1.5);
    expectNear(levy.probability(x), 2 * normalProbability(-1 / Math.sqrt(x)));
    expect([levy.density(-x), levy.probability(-x)]).toEqual([0, 0]);
  });

  test.each([1e-200, 1e-9, 1, 30, 1e15, 1e100])("Cauchy's law at −%p", (x) => {
    expectNear(stable(1, 0, 1, 0).density(-x), 1 / (Math.PI * (1 + x * x)));
    expectNear(stable(1, 0, 1, 0).probability(-x), Math.atan(1 / x) / Math.PI);
  });

  test("alpha 2 is normal with variance 2·scale², whatever beta", () => {
    expectNear(stable(2, 0.7, 3, 1).quantile(0.01), 1 - 3 * Math.SQRT2 * 2.3263478740408408);
    expectNear(stable(2, 0.7, 3, 1).absoluteMoment(2), 18);
  });

  test("at alpha 1, scaling also shifts by 2/π·beta·scale·ln(scale) (Samorodnitsky and Taqqu, 1.2.3)", () => {
    expectNear(stable(1, 0.5, 3, 1).probability(1 + 3 * -2 + (3 / Math.PI) * Math.log(3)), 0.07501120374758256);
  });
});

test("the tail mean in a thin tail is the integral of the density", () => {
  const law = stable(1.9, 1, 1, 0);
  const p = law.probability(-12);
  expectNear(law.tailMean(p), integrate((x) => x * law.density(x), [-18, -13, -12]) / p, 1e-9);
});

test("the absolute moment is the integral of the density", () => {
  const law = stable(1.6, -0.5, 2, 1);
  const integrand = (y) => Math.exp(2.2 * y) * (law.density(1 + Math.exp(y)) + law.density(1 - Math.exp(y)));
  expectNear(law.absoluteMoment(1.2), integrate(integrand, [-15, 0, 3, 15, 60], 1e-6), 1e-8);
});

test("moments that do not exist have no answer", () => {
  expect(() => stable(1, 0, 1, 0).mean()).toThrow(/alpha 1 has no mean/);
  expect(() => stable(0.8, 1, 1, 0).tailMean(0.05)).toThrow(NoAnswer);
  expect(() => stable(1 + 1e-12, 0.5, 1, 0).tailMean(0.05)).toThrow(/too near 1/);
  expect(() => stable(1.5, 0, 1, 0).absoluteMoment(1.5)).toThrow(/power/);
});

test("probability inverts the quantile, and both tails add up to 1", () => {
  const alphas = fc.oneof(fc.integer({ min: 500, max: 2000 }), fc.constantFrom(999.9, 1000, 1000.3, 1999.9999));
  const betas = fc.integer({ min: -4, max: 4 });
  const property = fc.property(alphas, betas, fc.constantFrom(1e-60, 1e-9, 0.02, 0.5, 0.93), (a, b, p) => {
    const x = stable(a / 1000, b / 4, 1, 0).quantile(p);
    expectNear(stable(a / 1000, b / 4, 1, 0).probability(x), p, 1e-9);
    expectNear(stable(a / 1000, -b / 4, 1, 0).probability(-x), 1 - p, 1e-9);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
