import { Button, Field, Slider } from "@fluentui/react-components";
import { useCallback, useMemo, useState, type ReactElement } from "react";
import { Chart } from "../charts/chart";
import type { Decision } from "../figures/decision";
import {
  deviations,
  leastVariance,
  placeAssets,
  placeWithCash,
  traceFrontier,
  type FrontierPoint,
} from "../figures/frontier";
import { resultOf, useJob, type Runner } from "../figures/use-job";
import { messageOf, useHost } from "../host";
import { presentAmounts } from "../state/question";
import { CheckField, PickerField } from "../ui/fields";
import { Warnings } from "../ui/notice";
import { Outcome } from "../ui/outcome";
import { Table } from "../ui/table";
import { useStable } from "../ui/use-stable";
import { measureName } from "../wording";
import { drawFrontier, mixTip, type Curve } from "./frontier-drawing";
import type { ResultProps } from "./props";

interface FrontierProps extends ResultProps {
  readonly decision?: Decision;
}

export function FrontierView(props: FrontierProps): ReactElement {
  const { question } = props;
  const job = useJob(useCallback((runner: Runner) => traceFrontier(runner, question), [question]));
  return (
    <section className="tb-stack" aria-label="Frontier">
      <h3>Frontier</h3>
      <Outcome job={job} doing="Tracing the frontier">
        {(points) => <Frontier {...props} points={points} />}
      </Outcome>
    </section>
  );
}

function Frontier({
  form,
  update,
  data,
  question,
  decision,
  points,
}: FrontierProps & { points: FrontierPoint[] }): ReactElement {
  const { format } = useHost();
  const [marksLeast, setMarksLeast] = useState(form.objective === "minvar" || form.objective === "minvariance");
  const [cursor, setCursor] = useState<number>();
  const choices = data.models.filter(({ name, needs }) => !needs && name !== question.model).map(({ name }) => name);
  const compared = useStable(form.compared.filter((name) => choices.includes(name)));
  const present = useStable(presentAmounts(form, data.names)?.map((amount) => amount / question.wealth));

  const others = useJob(
    useCallback(
      ({ each }: Runner) =>
        each(compared, (model, runner) =>
          traceFrontier(runner, { ...question, model }).then(
            (traced): Curve => ({ model, points: traced }),
            (error): Curve => ({ model, points: [], failure: `${model}: ${messageOf(error)}` }),
          ),
        ),
      [question, compared],
    ),
  );
  const assets = resultOf(useJob(useCallback((runner: Runner) => placeAssets(runner, question), [question])));
  const presentJob = useJob(
    useCallback(async (runner: Runner) => present && placeWithCash(runner, question, present), [question, present]),
  );
  const varianceJob = useJob(
    useCallback(
      async (runner: Runner) => (marksLeast ? leastVariance(runner, question) : undefined),
      [question, marksLeast],
    ),
  );

  const [otherCurves, held, steadiest] = [resultOf(others), resultOf(presentJob), resultOf(varianceJob)] as const;
  const curves = useMemo(
    () => [{ model: question.model, points }, ...(otherCurves ?? [])],
    [question, points, otherCurves],
  );
  const drawing = useMemo(() => {
    const adopt = (model: string, point: number): void => {
      const rest = model === question.model ? compared : [question.model, ...compared];
      update({ model, point, compared: rest });
    };
    const marks = { assets, held, steadiest, marksLeast, cursor: cursor === undefined ? undefined : points[cursor] };
    return drawFrontier({ question, curves, decision, adopted: form.point !== null, adopt, ...marks }, format);
  }, [
    question,
    curves,
    compared,
    decision,
    form.point,
    assets,
    held,
    steadiest,
    marksLeast,
    cursor,
    points,
    update,
    format,
  ]);

  const measure = measureName(question);
  const failures = [
    ...curves.flatMap(({ failure }) => failure ?? []),
    ...(presentJob.status === "failed" ? [`The present portfolio is not shown. ${presentJob.message}`] : []),
    ...(varianceJob.status === "failed" ? [`Least variance is not marked. ${varianceJob.message}`] : []),
  ];
  const distances = points.map(({ mean }) => Math.abs(mean - (decision?.mix?.mean ?? points[0].mean)));
  const shown = cursor ?? distances.indexOf(Math.min(...distances));
  const tip = cursor !== undefined && mixTip(`Point ${cursor + 1}`, points[cursor], question, format);
  return (
    <>
      <Chart
        height={260}
        drawing={drawing}
        label={`Mean return against ${measure}, for the frontier, the assets and the decision`}
      />
      {compared.length > 0 && (
        <Outcome job={others} doing="Tracing the other models">
          {() => null}
        </Outcome>
      )}
      <Warnings items={failures} />
      {points.length > 1 && (
        <>
          <Field label="Explore the frontier" hint={tip ? undefined : "Or hover on a point, and click to adopt it."}>
            <Slider
              min={1}
              max={points.length}
              value={shown + 1}
              aria-valuetext={`Point ${shown + 1} of ${points.length}`}
              onFocus={() => setCursor(shown)}
              onChange={(_, { value }) => setCursor(value - 1)}
            />
          </Field>
          {tip && (
            <div className="tb-card tb-stack">
              <Table label={tip.title} rows={tip.rows} />
              <Button onClick={() => update({ point: shown + 1 })}>Adopt point {shown + 1}</Button>
            </div>
          )}
          <CheckField label={`Mark least ${measure} and least variance`} value={marksLeast} onChange={setMarksLeast} />
        </>
      )}
      {choices.length > 0 && (
        <PickerField
          label="Compare with other models"
          placeholder="None"
          choices={choices}
          value={compared}
          onChange={(names) => update({ compared: names })}
        />
      )}
      <Deviations curves={curves} measure={measure} />
    </>
  );
}

function Deviations({ curves, measure }: { curves: readonly Curve[]; measure: string }): ReactElement | null {
  const { format } = useHost();
  const rows = curves.flatMap(({ model, points }) => {
    const gaps = deviations(points);
    return gaps ? [[model, ...[gaps.mean, gaps.absolute, gaps.root].map((gap) => format.share(gap, 3))]] : [];
  });
  if (rows.length === 0) return null;
  return (
    <>
      <Table label="Deviation from history" head={["Deviation", "Mean", "Absolute", "RMS"]} rows={rows} />
      <p className="tb-hint">
        A model's {measure} less the historical {measure} of the same portfolios, along its frontier. Below zero, the
        model understates what history shows.
      </p>
    </>
  );
}
