import { Button } from "@fluentui/react-components";
import { useCallback, type ReactElement } from "react";
import type { Table as Cells } from "../../sheet/cells";
import { Chart } from "../charts/chart";
import type { Drawing } from "../charts/drawing";
import { calls, column, termsOf } from "../figures/calls";
import { numberOf, optionalNumber, textOf } from "../figures/tables";
import { ifAnswered, useJob, type Runner } from "../figures/use-job";
import type { Formatter } from "../format";
import { useHost } from "../host";
import type { Form } from "../state/form";
import { check } from "../state/problems";
import { ChoiceField, NumberField } from "../ui/fields";
import { Outcome } from "../ui/outcome";
import { Table } from "../ui/table";
import { useStable } from "../ui/use-stable";
import { held } from "../wording";
import type { DetailProps } from "./props";

type Put = Form["puts"][number];

/** The budgets on the chart, as multiples of the one asked for. */
const MULTIPLES = [0.25, 0.5, 1.5, 2, 3, 4];
const TYPING_DELAY = 300;

const positive = (value: number | null): string | undefined => check(value, (x) => x > 0, "Enter a number above 0.");

export function HedgeView(props: DetailProps): ReactElement {
  const { form, update, question, decision } = props;
  const { names, varLimit } = question;
  const largest = held(names, decision.amounts)[0]?.name ?? names[0];
  const blank = { underlying: largest, strike: null, price: null };
  const known = form.puts.filter(({ underlying }) => names.includes(underlying));
  const puts = useStable(known.length > 0 ? known : [blank]);
  const budget = form.hedgeBudget ?? Number((varLimit / 50).toPrecision(1));
  const valid = ![budget, ...puts.flatMap(({ strike, price }) => [strike, price])].some(positive);
  const replace = (at: number, ...others: Put[]): void =>
    update({ puts: puts.flatMap((put, i) => (i === at ? others : [put])) });

  return (
    <>
      <NumberField
        required
        label="Budget for puts"
        value={budget}
        onChange={(hedgeBudget) => update({ hedgeBudget })}
        problem={positive(budget)}
      />
      {valid && <Hedge {...props} budget={budget} puts={puts} />}
      {puts.map((put, at) => (
        <div key={at} className="tb-card tb-stack" role="group" aria-label={`Put ${at + 1}`}>
          <ChoiceField
            label="Put on"
            choices={names.map((name) => ({ value: name, label: name }))}
            value={put.underlying}
            onChange={(underlying) => replace(at, { ...put, underlying })}
          />
          <div className="tb-pair">
            <NumberField
              percent
              label="Strike"
              placeholder="Best"
              value={put.strike}
              onChange={(strike) => replace(at, { ...put, strike })}
              problem={positive(put.strike)}
            />
            <NumberField
              percent
              label="Price"
              placeholder="Model"
              value={put.price}
              onChange={(price) => replace(at, { ...put, price })}
              problem={positive(put.price)}
            />
          </div>
          {puts.length > 1 && (
            <div className="tb-row">
              <Button size="small" onClick={() => replace(at)}>
                Remove
              </Button>
            </div>
          )}
        </div>
      ))}
      <Button onClick={() => update({ puts: [...puts, blank] })}>Add a put</Button>
      <p className="tb-hint">
        Strike and price are shares of the underlying's value today; a blank price is Black–Scholes. The puts expire at
        the horizon. These VaRs are from the model analytic, whichever was chosen, and leave out interest on cash.
      </p>
    </>
  );
}

function Hedge({
  question,
  decision: { amounts },
  budget,
  puts,
}: DetailProps & { budget: number; puts: readonly Put[] }): ReactElement {
  const { format } = useHost();
  const work = useCallback(
    async ({ each }: Runner) => {
      const table = [["Underlying", "Strike", "Price"], ...puts.map((put) => [put.underlying, put.strike, put.price])];
      const budgets = [budget, ...MULTIPLES.map((multiple) => multiple * budget)];
      const results = await each(budgets, (spent, { run }) => {
        const result = run(calls.hedge(termsOf(question), column(amounts), spent, table));
        return spent === budget ? result : ifAnswered(result);
      });
      const [, ...rows] = results[0] ?? [];
      const curve = results.flatMap((result, i) => (result ? [{ x: budgets[i], y: riskOf(result.at(-1)) }] : []));
      const [before, after] = [riskOf(rows[0]), curve[0].y];
      return { before, after, bought: rows.slice(1, -1), drawing: drawHedge([{ x: 0, y: before }, ...curve], format) };
    },
    [question, amounts, budget, puts, format],
  );
  const shown = (cell: Cells[number][number], write: (value: number) => string): string => {
    const value = optionalNumber(cell);
    return value === undefined ? "–" : write(value);
  };
  return (
    <Outcome job={useJob(work, TYPING_DELAY)} doing="Finding the best puts">
      {({ before, after, bought, drawing }) => (
        <>
          <p role="status">
            Spending {format.money(budget)} {after < before ? "cuts" : "raises"} the VaR from {format.money(before)} to{" "}
            <strong>{format.money(after)}</strong>, the puts' cost included.
          </p>
          <Chart height={180} label="VaR against the budget spent on puts" drawing={drawing} />
          <Table
            label="Puts to buy"
            head={["Put on", "Strike", "Covers", "Cost"]}
            rows={bought.map(([name, strike, , quantity, cost]) => [
              textOf(name),
              shown(strike, format.share),
              shown(quantity, format.money),
              shown(cost, format.money),
            ])}
          />
        </>
      )}
    </Outcome>
  );
}

function riskOf(row: Cells[number] = []): number {
  return numberOf(row[5]);
}

/** `curve` starts with no budget, then the one asked for. */
function drawHedge(curve: readonly { x: number; y: number }[], format: Formatter): Drawing {
  const points = curve.map(({ x, y }) => ({
    x,
    y,
    tip: { title: `Budget ${format.money(x)}`, rows: [["VaR", format.money(y)] as const] },
  }));
  return {
    x: { title: "Budget", format: format.compact, min: 0 },
    y: { title: "VaR", format: format.compact },
    series: [
      {
        name: "Best hedge",
        tone: "accent",
        line: "solid",
        shape: "circle",
        points: [...points].sort((a, b) => a.x - b.x),
      },
      { name: "Your budget", tone: "ink", shape: "star", size: 15, points: [points[1]] },
    ],
  };
}
