import { Button } from "@fluentui/react-components";
import { useEffect, useRef, useState, type ReactElement } from "react";
import { useHost } from "./host";
import { ResultStep } from "./result/result";
import { useData } from "./state/data";
import { dataProblems, limitProblems, riskProblems, type Problems } from "./state/problems";
import { useForm, type StoredForm } from "./state/use-form";
import { useSource } from "./state/use-source";
import { DataStep } from "./steps/data";
import { LimitsStep } from "./steps/limits";
import { RiskStep } from "./steps/risk";
import { Notice } from "./ui/notice";
import { Step } from "./ui/step";
import { Tabs } from "./ui/tabs";
import type { Source } from "./workbook";

const STEPS = ["Data", "Risk", "Limits", "Result"];
const TITLES = ["Choose the data", "Set the risk limit", "Limit the holdings", "The decision"];
const RESULT = STEPS.length - 1;

export function Wizard(): ReactElement | null {
  const stored = useForm();
  return stored ? <Steps {...stored} /> : null;
}

function Steps({ form, update, refusal, overwrite, saveFailure }: StoredForm): ReactElement {
  const { format } = useHost();
  const [step, setStep] = useState(0);
  const [picked, setPicked] = useState<Source>();
  const reading = useSource(form.range, picked);
  const { data, failure } = useData(reading.source, form);
  const problems: Problems[] = data
    ? [dataProblems(form, data), riskProblems(form, data), limitProblems(form, data, format)]
    : [];
  const firstWrong = data ? problems.findIndex((found) => Object.keys(found).length > 0) : 0;

  // After Next or Back the focus goes to the new step's heading; among the tabs it stays where it is.
  const panel = useRef<HTMLDivElement>(null);
  const [moves, setMoves] = useState(0);
  useEffect(() => {
    if (moves > 0) panel.current?.querySelector("h2")?.focus();
  }, [moves]);
  function goTo(next: number): void {
    setStep(next);
    setMoves(moves + 1);
  }

  const blocked = !data || Object.keys(problems[step] ?? {}).length > 0;
  const frame = {
    title: TITLES[step],
    back: step > 0 && <Button onClick={() => goTo(step - 1)}>Back</Button>,
    forward: step < RESULT && (
      <Button appearance="primary" disabledFocusable={blocked} onClick={() => goTo(step + 1)}>
        Next
      </Button>
    ),
  };

  function content(): ReactElement {
    if (step === 0) {
      const shown = { data, failure: reading.failure ?? failure, problems: problems[0] ?? {} };
      return <DataStep form={form} update={update} onPick={setPicked} {...shown} />;
    }
    if (data && step < RESULT) {
      const Fields = step === 1 ? RiskStep : LimitsStep;
      return <Fields form={form} update={update} data={data} problems={problems[step]} />;
    }
    const reason =
      Object.values(problems[firstWrong] ?? {})[0] ?? reading.failure ?? failure ?? "Choose the data first.";
    return (
      <Notice intent="info" action={<Button onClick={() => goTo(firstWrong)}>Go to {STEPS[firstWrong]}</Button>}>
        {data && `A field under ${STEPS[firstWrong]} needs attention. `}
        {reason}
      </Notice>
    );
  }

  return (
    <>
      <Tabs numbered label="Steps" names={STEPS} selected={step} onSelect={setStep} />
      {refusal && step === 0 && (
        <Notice
          intent="warning"
          action={
            <Button size="small" onClick={overwrite}>
              Replace them
            </Button>
          }
        >
          {refusal} The pane uses its defaults, and saves nothing over them.
        </Notice>
      )}
      {saveFailure && <Notice intent="warning">{saveFailure}</Notice>}
      <div key={step} ref={panel} className="tb-view" role="tabpanel" aria-label={STEPS[step]}>
        {step === RESULT && data && firstWrong < 0 ? (
          <ResultStep stale={reading.stale ?? false} frame={frame} form={form} update={update} data={data} />
        ) : (
          <Step {...frame}>{content()}</Step>
        )}
      </div>
    </>
  );
}
