import { MessageBarTitle, Radio, RadioGroup } from "@fluentui/react-components";
import { useCallback, useMemo, useState, type ReactElement } from "react";
import { Chart } from "../charts/chart";
import type { Drawing } from "../charts/drawing";
import { readBacktest, verdict, type Backtest } from "../figures/backtest";
import { calls, column, termsOf } from "../figures/calls";
import { resultOf, useJob, type Runner } from "../figures/use-job";
import type { Formatter } from "../format";
import { useHost } from "../host";
import type { Option } from "../state/options";
import { check } from "../state/problems";
import { testOptions } from "../state/question";
import { NumberField } from "../ui/fields";
import { Notice } from "../ui/notice";
import { Outcome } from "../ui/outcome";
import { Table } from "../ui/table";
import { periodName } from "../wording";
import type { DetailProps } from "./props";

const TYPING_DELAY = 300;

export function BacktestView(props: DetailProps): ReactElement {
  const { form, update, data, question } = props;
  const [wanted, setWanted] = useState("holdings");
  const canWalk = question.sized && form.point === null;
  const walks = canWalk && wanted === "strategy";
  const { window, rebalance } = testOptions(form, data);
  const most = (data.periods ?? 0) - 1;
  const problems = {
    window: check(window, (n) => Number.isInteger(n) && n >= 2 && n <= most, `Enter a whole number from 2 to ${most}.`),
    rebalance: walks ? check(rebalance, (n) => Number.isInteger(n) && n >= 1, "Enter a whole number.") : undefined,
  };
  const unit = `${periodName(question.periodsPerYear)}s`;
  return (
    <>
      {canWalk && (
        <RadioGroup aria-label="What to test" value={wanted} onChange={(_, { value }) => setWanted(value)}>
          <Radio value="holdings" label="These holdings, kept fixed" />
          <Radio value="strategy" label="The whole strategy, out of sample" />
        </RadioGroup>
      )}
      {!problems.window && !problems.rebalance && (
        <Record {...props} walks={walks} window={window} rebalance={rebalance} />
      )}
      <div className="tb-pair">
        <NumberField
          required
          label="Window"
          unit={unit}
          value={window}
          onChange={(n) => update({ window: n })}
          problem={problems.window}
        />
        {walks && (
          <NumberField
            required
            label="Rebalance every"
            unit={unit}
            value={rebalance}
            onChange={(n) => update({ rebalance: n })}
            problem={problems.rebalance}
          />
        )}
      </div>
      <p className="tb-hint">
        {walks
          ? "At each date the weights and the lending come from the window before it alone, as they would have in life."
          : "Each VaR comes from the window before it."}
      </p>
    </>
  );
}

interface RecordProps extends DetailProps {
  readonly walks: boolean;
  readonly window: number;
  readonly rebalance: number;
}

function Record({ data, question, decision: { amounts }, walks, window, rebalance }: RecordProps): ReactElement {
  const { format } = useHost();
  const work = useCallback(
    async ({ run }: Runner) => {
      const options: Option[] = [
        ["window", window],
        ["output", "series"],
      ];
      const call = walks
        ? calls.walkForward(
            termsOf(question, [...question.sizing, ...question.objective, ["rebalance", rebalance], ...options]),
          )
        : calls.backtest(termsOf(question, options), column(amounts));
      return readBacktest(await run(call), question.confidence, walks ? question.wealth : 1);
    },
    [question, amounts, walks, window, rebalance],
  );
  const job = useJob(work, TYPING_DELAY);
  const test = resultOf(job);
  const dated = data.span !== undefined;
  const drawing = useMemo(() => test && drawTimeline(test, dated, format), [test, dated, format]);
  const p = (value: number): string => (value < 0.001 ? `< ${format.number(0.001)}` : format.number(value, 2));
  return (
    <Outcome job={job} doing={walks ? "Walking forward" : "Backtesting"}>
      {(found) => {
        const { intent, title, text } = verdict(
          found,
          question.horizon === 1 ? periodName(question.periodsPerYear) : "period",
          format,
        );
        return (
          <>
            <Notice intent={intent === "success" && !walks ? "info" : intent}>
              <MessageBarTitle>{title}</MessageBarTitle> {text}
              {!walks && " These holdings were chosen with hindsight, which flatters the test."}
            </Notice>
            {drawing && (
              <Chart label="Each period's loss and forecast VaR, with the breaches marked" drawing={drawing} />
            )}
            <Table
              label="Backtest"
              rows={[
                ["Basel zone", found.zone],
                ["Number of breaches (Kupiec p)", p(found.kupiec)],
                ["Independence (Christoffersen p)", p(found.independence)],
                ["Both together (coverage p)", p(found.conditional)],
                ...(found.untested > 0 ? [["Periods in cash or without a VaR", format.number(found.untested, 9)]] : []),
              ]}
            />
          </>
        );
      }}
    </Outcome>
  );
}

function drawTimeline({ periods }: Backtest, dated: boolean, format: Formatter): Drawing {
  const breaches = periods
    .filter(({ breach }) => breach)
    .map(({ date, loss, risk }) => ({
      x: date,
      y: loss,
      tip: {
        title: dated ? format.date(date) : `Period ${format.number(date, 9)}`,
        rows: [["Loss", format.money(loss)] as const, ["VaR", format.money(risk)] as const],
      },
    }));
  return {
    x: {
      title: dated ? "Date" : "Period",
      format: (x) => (dated ? format.date(x, "month") : format.compact(x)),
      min: periods[0].date,
      max: periods[periods.length - 1].date,
    },
    // Gains are cut off: they would take half the height, and no test looks at them.
    y: { title: "Loss", format: format.compact, min: periods.reduce((least, { risk }) => Math.min(least, risk), 0) },
    series: [
      {
        name: "Loss",
        tone: "faint",
        line: "solid",
        thin: true,
        points: periods.map(({ date, loss }) => ({ x: date, y: loss })),
      },
      { name: "VaR", tone: "accent", line: "solid", points: periods.map(({ date, risk }) => ({ x: date, y: risk })) },
      { name: "Breach", tone: "alert", shape: "cross", size: breaches.length > 100 ? 4 : 7, points: breaches },
    ],
  };
}
