import { useCallback, type ReactElement } from "react";
import { Chart } from "../charts/chart";
import type { Drawing, Series } from "../charts/drawing";
import { traceFrontier, type FrontierPoint } from "../figures/frontier";
import { total } from "../figures/tables";
import { useJob, type Runner } from "../figures/use-job";
import type { Formatter } from "../format";
import { useHost } from "../host";
import type { Question } from "../state/question";
import { Outcome } from "../ui/outcome";
import { measureName } from "../wording";
import { mixTip } from "./frontier-drawing";

const MOST_BANDS = 7;
/** A band is named where it lies, so one that is never this thick joins the others. */
const THINNEST_BAND = 0.07;

export function CompositionView({ question }: { question: Question }): ReactElement {
  const { format } = useHost();
  const work = useCallback(
    async (runner: Runner) => {
      const points = await traceFrontier(runner, question);
      return points.length > 1 ? drawComposition(points, question, format) : undefined;
    },
    [question, format],
  );
  return (
    <Outcome job={useJob(work)} doing="Stacking the weights">
      {(drawing) =>
        drawing ? (
          <Chart label="Each asset's weight along the frontier, stacked" drawing={drawing} />
        ) : (
          <p>The frontier is a single portfolio.</p>
        )
      }
    </Outcome>
  );
}

function drawComposition(points: readonly FrontierPoint[], question: Question, format: Formatter): Drawing {
  const ranked = question.names
    .map((name, i) => ({ name, weights: points.map(({ weights }) => weights[i]) }))
    .map((band) => ({ ...band, peak: Math.max(...band.weights.map(Math.abs)) }))
    .filter(({ peak }) => peak > 1e-6)
    .sort((a, b) => b.peak - a.peak);
  const named = ranked.filter(({ peak }, rank) => rank < MOST_BANDS && peak >= THINNEST_BAND);
  const rest = ranked.slice(named.length);
  const groups = [...named.map((band) => [band]), ...(rest.length > 0 ? [rest] : [])];

  const areas: Series[] = [];
  const labels: Series["points"][number][] = [];
  // Long positions stack up from zero, and short ones down.
  for (const side of [1, -1]) {
    let edge = points.map(() => 0);
    groups.forEach((group, rank) => {
      const thickness = points.map((_, at) => total(group.map(({ weights }) => Math.max(0, side * weights[at]))));
      if (Math.max(...thickness) < 1e-6) return;
      edge = edge.map((height, at) => height + side * thickness[at]);
      const outline = points.map(({ risk }, at) => ({ x: risk, y: edge[at] }));
      areas.unshift({
        tone: group.length > 1 ? "muted" : rank,
        fill: "area",
        line: "solid",
        thin: true,
        points: outline,
      });
      const at = labelPosition(points, thickness);
      const label = group.length > 1 ? "Others" : group[0].name;
      if (thickness[at] > 0.04) labels.push({ x: points[at].risk, y: edge[at] - (side * thickness[at]) / 2, label });
    });
  }
  const longOnly = ranked.every(({ weights }) => weights.every((weight) => weight > -1e-6));
  return {
    x: {
      title: `${measureName(question)}, as a share of wealth`,
      format: format.rate,
      min: points[0].risk,
      max: points[points.length - 1].risk,
    },
    y: { title: "Weight", format: format.rate, ...(longOnly && { min: 0, max: 1, interval: 0.25 }) },
    series: [...areas, { tone: "ink", size: 0, points: labels }],
    tipAt: (at) => mixTip(`Point ${at + 1}`, points[at], question, format),
  };
}

/** Where the band is thickest, away from the chart's edges. */
function labelPosition(points: readonly FrontierPoint[], thickness: readonly number[]): number {
  const [first, last] = [points[0].risk, points[points.length - 1].risk];
  const room = points.map(({ risk }, at) => {
    const inset = Math.min(risk - first, last - risk) / (last - first);
    return thickness[at] * (inset >= 0.1 ? 1 : 0.1);
  });
  return room.indexOf(Math.max(...room));
}
