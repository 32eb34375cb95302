import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { total } from "../figures/tables";
import { useHost } from "../host";
import { presentAmounts } from "../state/question";
import { Notice, Warnings } from "../ui/notice";
import { Table } from "../ui/table";
import { decisionSentence, isCalibrated, measureName } from "../wording";
import type { DetailProps } from "./props";

export function DecisionView({ form, update, question, decision }: DetailProps): ReactElement {
  const { format } = useHost();
  const { risk, gain, lend, warnings } = decision;
  const { varLimit, wealth, sized, isHistory } = question;
  const measure = measureName(question);
  const inSample = isHistory && !isCalibrated(question);
  const cautions = [
    -lend > wealth &&
      `This borrows ${format.number(-lend / wealth, 2)} times the wealth. Borrowing can be capped under Limits.`,
    inSample && `This ${measure} is in-sample: it comes from the same history as the weights, so it is likely too low.`,
    isCalibrated(question) &&
      form.point !== null &&
      "The adopted weights were chosen with hindsight, which calibration cannot correct for.",
  ].filter((caution) => caution !== false);
  const calibrate = (
    <Button size="small" onClick={() => update({ calibrate: true })}>
      Calibrate the {measure}
    </Button>
  );
  return (
    <>
      <div className="tb-decision">
        <p role="status">{decisionSentence(decision, question, format)}</p>
        <dl>
          <div>
            <dt>Expected gain</dt>
            <dd>{format.money(gain)}</dd>
          </div>
          <div>
            <dt>Invested</dt>
            <dd>{format.share(total(decision.amounts) / wealth, 0)}</dd>
          </div>
          <div>
            <dt>Limit used</dt>
            <dd>{format.share(Math.max(0, risk / varLimit), 0)}</dd>
          </div>
        </dl>
      </div>
      {form.point !== null && <p className="tb-hint">This is point {form.point} of the frontier, which you adopted.</p>}
      {risk > varLimit * 1.000001 && (
        <Notice intent="error">
          This is above the limit of {format.money(varLimit)}. Allow cash under Limits, or choose a safer mix.
        </Notice>
      )}
      <Warnings items={[...cautions, ...warnings]} action={inSample && sized && calibrate} />
    </>
  );
}

/** The amounts, with the trades that lead to them where the present portfolio is known. */
export function HoldingsView({ form, question, decision }: DetailProps): ReactElement {
  const { format } = useHost();
  const { names, wealth } = question;
  const present = presentAmounts(form, names);
  const cents = (amount: number): number => (Math.abs(amount) < 5e-6 * wealth ? 0 : amount);
  const row = (name: string, amount: number, now: number): string[] => [
    name,
    format.share(cents(amount) / wealth),
    format.money(cents(amount)),
    ...(present ? [format.change(cents(amount - now))] : []),
  ];
  const shown = names
    .map((name, i) => ({ name, amount: decision.amounts[i], now: present?.[i] ?? 0 }))
    .filter(({ amount, now }) => cents(amount) !== 0 || now !== 0)
    .sort((a, b) => b.amount - a.amount);
  const cash = row(decision.lend < 0 ? "Borrowed" : "Cash", decision.lend, wealth - total(present ?? []));
  const unheld = names.length - shown.length;
  return (
    <section className="tb-stack" aria-label="Holdings">
      <h3>{present ? "Holdings and trades" : "Holdings"}</h3>
      <Table
        label="Holdings"
        head={["Asset", "Share", "Amount", ...(present ? ["Trade"] : [])]}
        rows={shown.map(({ name, amount, now }) => row(name, amount, now))}
        foot={question.sized || present ? [cash] : []}
      />
      {unheld > 0 && (
        <p className="tb-hint">{unheld === 1 ? "One other asset is" : `${unheld} other assets are`} not held.</p>
      )}
      {decision.method.length > 0 && <p className="tb-hint">{decision.method.join(" ")}</p>}
    </section>
  );
}
