import { useCallback, useMemo, useState, type ReactElement } from "react";
import { Chart } from "../charts/chart";
import { shapeAt, type Drawing, type Series } from "../charts/drawing";
import { calls, column, termsOf } from "../figures/calls";
import { textOf, written } from "../figures/tables";
import { chooseBins, histogram, probabilities, type Bins } from "../figures/tails";
import { resultOf, useJob, type Runner } from "../figures/use-job";
import type { Formatter } from "../format";
import { useHost } from "../host";
import { CheckField, PickerField } from "../ui/fields";
import { Outcome } from "../ui/outcome";
import { Table } from "../ui/table";
import { useStable } from "../ui/use-stable";
import type { DetailProps } from "./props";

/** Shown at first beside the chosen model: the thin tail that most people assume, and a fat one. */
const YARDSTICKS = ["normal", "t"];

interface Tails {
  readonly bins: Bins;
  readonly past?: readonly number[];
  readonly curves: readonly { readonly model: string; readonly shares: readonly (number | undefined)[] }[];
}

export function TailsView(props: DetailProps): ReactElement {
  const { data, question, decision } = props;
  const { amounts } = decision;
  const { format } = useHost();
  const choices = data.models.filter(({ needs }) => !needs).map(({ name }) => name);
  // The default model of a history is the histogram itself.
  const own = question.isHistory && question.model === data.defaultModel ? [] : [question.model];
  const [picked, setPicked] = useState<readonly string[]>([...own, ...YARDSTICKS]);
  const models = useStable(choices.filter((name) => picked.includes(name)));
  const [zoomed, setZoomed] = useState(false);

  const job = useJob(
    useCallback(
      async (runner: Runner): Promise<Tails> => {
        const bins = await chooseBins(runner, question, amounts);
        const curves = await runner.each(models, async (model, part) => ({
          model,
          shares: await probabilities(part, { ...question, model }, amounts, bins),
        }));
        return { bins, curves, past: question.isHistory ? histogram(question, amounts, bins) : undefined };
      },
      [question, amounts, models],
    ),
  );
  const tails = resultOf(job);
  const drawing = useMemo(() => tails && drawTails(tails, zoomed, format), [tails, zoomed, format]);

  return (
    <>
      <Outcome job={job} doing="Drawing the tails">
        {() =>
          drawing && <Chart label="Histogram of the holdings' losses, with each model's curve" drawing={drawing} />
        }
      </Outcome>
      <CheckField label="Zoom in on the tail" value={zoomed} onChange={setZoomed} />
      <PickerField label="Models drawn" placeholder="None" choices={choices} value={models} onChange={setPicked} />
      <Comparison {...props} />
    </>
  );
}

function drawTails({ bins, past, curves }: Tails, zoomed: boolean, format: Formatter): Drawing {
  const { centres, width, valueAtRisk } = bins;
  const from = zoomed ? Math.max(0, centres.findIndex((centre) => centre > valueAtRisk) - 2) : 0;
  const points = (shares: readonly (number | undefined)[]): Series["points"] =>
    shares.flatMap((y, bin) => (y === undefined || bin < from ? [] : [{ x: centres[bin], y }]));
  const series: Series[] = [
    ...(past ? [{ name: "History", tone: "muted", fill: "bars", points: points(past) } as const] : []),
    ...curves.map(({ model, shares }, tone): Series => ({
      name: model,
      tone,
      line: "solid",
      shape: shapeAt(tone),
      size: zoomed ? 6 : 4,
      points: points(shares),
    })),
  ];
  const rows = [...(past ? [{ model: "History", shares: past }] : []), ...curves];
  return {
    x: {
      title: "Loss (the end bins hold all beyond)",
      format: format.compact,
      min: centres[from] - width,
      max: centres[centres.length - 1] + width,
    },
    y: { title: "Probability", format: format.rate, min: 0 },
    rules: [{ x: valueAtRisk, label: "VaR" }],
    series,
    tipAt(index) {
      const bin = centres.indexOf(series[0].points[index].x);
      const [low, high] = [centres[bin] - width / 2, centres[bin] + width / 2].map(format.money);
      const range = bin === 0 ? `up to ${high}` : bin === centres.length - 1 ? `from ${low}` : `${low} to ${high}`;
      return {
        title: `Loss ${range}`,
        rows: rows.map(({ model, shares }) => [model, written(shares[bin], (share) => format.share(share, 2))]),
      };
    },
  };
}

function Comparison({ question, decision: { amounts } }: DetailProps): ReactElement {
  const { format } = useHost();
  const job = useJob(
    useCallback(({ run }: Runner) => run(calls.compare(termsOf(question), column(amounts))), [question, amounts]),
  );
  return (
    <Outcome job={job} doing="Comparing the models">
      {([, ...rows]) => (
        <>
          <Table
            label="Model comparison"
            head={["Model", "VaR", "CVaR", ...(question.isHistory ? ["Breaches"] : [])]}
            rows={rows.map(([model, , risk, shortfall, , , , breaches]) => [
              model === question.model ? <strong>{textOf(model)}</strong> : textOf(model),
              written(risk, format.money),
              written(shortfall, format.money),
              ...(question.isHistory ? [written(breaches, (count) => format.number(count, 9))] : []),
            ])}
          />
          <p className="tb-hint">The same holdings under each model, before interest on cash.</p>
          {rows
            .filter((row) => row[8] !== "")
            .map((row) => (
              <p key={textOf(row[0])} className="tb-hint">
                <strong>{textOf(row[0])}:</strong> {textOf(row[8])}
              </p>
            ))}
        </>
      )}
    </Outcome>
  );
}
