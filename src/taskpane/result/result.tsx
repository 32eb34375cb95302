import { Button } from "@fluentui/react-components";
import { useCallback, useMemo, useState, type ComponentType, type ReactElement } from "react";
import { decide } from "../figures/decision";
import { resultOf, useJob, type Runner } from "../figures/use-job";
import { createFormatter } from "../format";
import { HostContext, useHost } from "../host";
import { TOO_LARGE } from "../report/inputs";
import { planReport } from "../report/report";
import { presentAmounts, testOptions } from "../state/question";
import { useQuestion } from "../state/use-question";
import { Notice } from "../ui/notice";
import { Outcome } from "../ui/outcome";
import { Section } from "../ui/section";
import { Step, type Frame } from "../ui/step";
import { useAction } from "../ui/use-action";
import { isCalibrated } from "../wording";
import { AttributionView } from "./attribution";
import { BacktestView } from "./backtest";
import { CompositionView } from "./composition";
import { DecisionView, HoldingsView } from "./decision";
import { FrontierView } from "./frontier";
import { HedgeView } from "./hedge";
import type { DetailProps, ResultProps } from "./props";
import { TailsView } from "./tails";

interface StepProps extends Omit<ResultProps, "question"> {
  readonly frame: Frame;
  /** True while the data may have changed, and is being read again. */
  readonly stale: boolean;
}

export function ResultStep(props: StepProps): ReactElement {
  const host = useHost();
  const { wealth } = props.form;
  const format = useMemo(() => createFormatter(host.workbook.locale, wealth), [host.workbook, wealth]);
  const scaled = useMemo(() => ({ ...host, format }), [host, format]);
  return (
    <HostContext value={scaled}>
      <Result {...props} />
    </HostContext>
  );
}

function Result({ frame, stale, form, update, data }: StepProps): ReactElement {
  const { workbook } = useHost();
  const question = useQuestion(form, data);
  const { point } = form;
  const job = useJob(useCallback((runner: Runner) => decide(runner, question, point), [question, point]));
  const decision = resultOf(job);
  const props = { form, update, data, question };
  const writing = useAction();
  const [written, setWritten] = useState<{ sheet: string; of: unknown }>();

  async function write(): Promise<void> {
    const { window } = testOptions(form, data);
    const models = data.models.filter(({ needs }) => !needs).length;
    const present = presentAmounts(form, data.names);
    const plan = planReport({ question, point, present, models, window }, workbook.hasCharts);
    setWritten({ sheet: await workbook.addSheet(plan), of: decision });
  }

  const detail = (title: string, summary: string, View: ComponentType<DetailProps>): ReactElement => (
    <Section title={title} summary={summary}>
      {decision ? <View {...props} decision={decision} /> : <p className="tb-hint">This follows from the decision.</p>}
    </Section>
  );
  const status = (
    <>
      {stale && <Notice intent="info">The data may have changed. Reading it again…</Notice>}
      {writing.failure && <Notice intent="error">{writing.failure}</Notice>}
      {written && written.of === decision && (
        <Notice intent="success">
          The sheet {written.sheet} holds the report, as live formulas. {data.source.tooLarge && TOO_LARGE}
        </Notice>
      )}
    </>
  );
  const forward = (
    <Button
      appearance="primary"
      disabledFocusable={!decision || stale || writing.busy}
      onClick={() => writing.start(write)}
    >
      Write to sheet
    </Button>
  );

  return (
    <Step {...frame} forward={forward} status={status} stale={stale}>
      <Outcome job={job} doing={point === null ? "Searching for the optimum" : "Sizing the adopted point"}>
        {(found) => <DecisionView {...props} decision={found} />}
      </Outcome>
      {point !== null && <Button onClick={() => update({ point: null })}>Go back to the optimum</Button>}
      {isCalibrated(question) && job.status !== "running" && (
        <Button onClick={() => update({ calibrate: false })}>Size without calibration</Button>
      )}
      {(data.names.length > 1 || question.sized) && <FrontierView {...props} decision={decision} />}
      {decision && <HoldingsView {...props} decision={decision} />}
      <div>
        {data.names.length > 1 && (
          <Section title="Weights along the frontier" summary="How the mix changes with risk">
            <CompositionView question={question} />
          </Section>
        )}
        {detail("Where the risk comes from", "Share of money beside share of risk", AttributionView)}
        {detail("Tails and models", "The losses, and what each model makes of them", TailsView)}
        {question.isHistory && detail("Does the limit hold?", "A backtest, with a verdict", BacktestView)}
        {detail("Hedge with puts", "VaR against the budget spent", HedgeView)}
      </div>
    </Step>
  );
}
