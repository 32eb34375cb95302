import { shapeAt, type Drawing, type Point, type Series, type Tip } from "../charts/drawing";
import type { Decision } from "../figures/decision";
import { deviations, type FrontierPoint, type Mix, type Place } from "../figures/frontier";
import type { Formatter } from "../format";
import type { Question } from "../state/question";
import { held, measureName } from "../wording";

const WEIGHTS_IN_TIP = 8;

export interface Curve {
  readonly model: string;
  readonly points: readonly FrontierPoint[];
  readonly failure?: string;
}

interface Scene {
  readonly question: Question;
  /** The chosen model's first. */
  readonly curves: readonly Curve[];
  readonly decision?: Decision;
  readonly adopted: boolean;
  readonly assets?: readonly (Place & { readonly name: string })[];
  /** The present portfolio. */
  readonly held?: Mix;
  /** The portfolio of least variance. */
  readonly steadiest?: Mix;
  readonly marksLeast: boolean;
  readonly cursor?: Place;
  adopt(model: string, point: number): void;
}

export function mixTip(title: string, mix: Partial<FrontierPoint> & Place, question: Question, format: Formatter): Tip {
  const measure = measureName(question);
  const weights = held(question.names, mix.weights ?? []);
  const rest = weights.splice(WEIGHTS_IN_TIP);
  const rows: [string, string][] = [
    ["Mean", format.rate(mix.mean)],
    [measure, format.rate(mix.risk)],
  ];
  if (mix.historicalRisk !== undefined && Math.abs(mix.historicalRisk - mix.risk) > 1e-12) {
    rows.push([`Historical ${measure}`, format.rate(mix.historicalRisk)]);
  }
  for (const { name, weight } of weights) rows.push([name, format.share(weight)]);
  if (rest.length > 0)
    rows.push([`${rest.length} more`, format.share(rest.reduce((sum, { weight }) => sum + weight, 0))]);
  return { title, rows };
}

export function drawFrontier(scene: Scene, format: Formatter): Drawing {
  const { question, curves, decision, assets = [], cursor } = scene;
  const measure = measureName(question);
  const at = ({ risk, mean }: Place): Point => ({ x: risk, y: mean });
  const mark = (name: string, mix: Mix | undefined, look: Omit<Series, "points">): Series[] =>
    mix ? [{ name, ...look, points: [{ ...at(mix), tip: mixTip(name, mix, question, format) }] }] : [];

  const frontiers = curves.flatMap(({ model, points }, tone): Series[] => {
    const dots = points.map((point, i) => ({
      ...at(point),
      tip: mixTip(`${model}, point ${i + 1}`, point, question, format),
      onClick: () => scene.adopt(model, i + 1),
    }));
    const shape = shapeAt(tone);
    const own: Series = { name: `Frontier, ${model}`, tone, shape, line: "solid", points: dots };
    if (!deviations(points)) return [own];
    const historical = dots.flatMap((dot, i) => {
      const x = points[i].historicalRisk;
      return x === undefined ? [] : [{ ...dot, x }];
    });
    return [
      own,
      {
        name: `${model}, its historical ${measure}`,
        tone,
        shape,
        line: "dotted",
        hollow: true,
        size: 5,
        points: historical,
      },
    ];
  });

  const limit = question.varLimit / question.wealth;
  const position = question.sized &&
    decision && {
      risk: decision.risk / question.wealth,
      mean: decision.gain / question.wealth,
      weights: decision.amounts.map((amount) => amount / question.wealth),
    };
  const series: Series[] = [
    ...marketLine(decision, curves[0].points[curves[0].points.length - 1], question.wealth),
    ...frontiers,
    {
      name: "Assets",
      tone: "muted",
      shape: "cross",
      size: 7,
      points: assets.map((asset) => ({
        ...at(asset),
        label: asset.name,
        tip: mixTip(asset.name, asset, question, format),
      })),
    },
    ...mark(`Least ${measure}`, scene.marksLeast ? curves[0].points[0] : undefined, {
      tone: "ink",
      shape: "left",
      hollow: true,
      size: 11,
    }),
    ...mark("Least variance", scene.steadiest, { tone: "ink", shape: "wedge", hollow: true, size: 11 }),
    ...mark("Present portfolio", scene.held, { tone: "ink", shape: "pentagon", hollow: true, size: 11 }),
    ...mark("Sized to the limit", position || undefined, { tone: "alert", shape: "diamond", size: 11 }),
    ...mark(scene.adopted ? "Adopted" : "Optimum", decision?.mix, { tone: "ink", shape: "star", size: 15 }),
    ...(cursor ? [{ tone: "accent", shape: "circle", hollow: true, size: 12, points: [at(cursor)] } as const] : []),
  ];

  const risks = [limit, ...series.flatMap(({ points }) => points.map(({ x }) => x))];
  const [least, most] = [Math.min(...risks), Math.max(...risks)];
  const margin = 0.06 * (most - least || most);
  return {
    x: { title: `${measure}, as a share of wealth`, format: format.rate, min: least - margin, max: most + margin },
    y: { title: "Mean return", format: format.rate },
    rules: [{ x: limit, label: "Limit" }],
    series,
  };
}

/** From cash through the chosen mix and the position, and on for as long as it stays beside the frontier. */
function marketLine(decision: Decision | undefined, top: Place, wealth: number): Series[] {
  const { cash, mix, lend = 0 } = decision ?? {};
  if (!cash || !mix || mix.risk <= cash.risk) return [];
  const [across, up] = [mix.risk - cash.risk, mix.mean - cash.mean];
  const beside = Math.min((top.risk - cash.risk) / across, up > 0 ? (top.mean - cash.mean) / up : 1);
  const scale = Math.max(1, 1 - lend / wealth, beside);
  const points = [0, scale].map((invested) => ({ x: cash.risk + invested * across, y: cash.mean + invested * up }));
  return [{ name: "Capital market line", tone: "muted", line: "dashed", thin: true, points }];
}
