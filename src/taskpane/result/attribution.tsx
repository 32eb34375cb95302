import { useCallback, type CSSProperties, type ReactElement } from "react";
import { calls, column, termsOf } from "../figures/calls";
import { numberOf, optionalNumber, total, written } from "../figures/tables";
import { useJob, type Runner } from "../figures/use-job";
import { useHost } from "../host";
import { Outcome } from "../ui/outcome";
import { Table } from "../ui/table";
import { measureName } from "../wording";
import type { DetailProps } from "./props";

interface Holding {
  readonly name: string;
  readonly moneyShare: number;
  readonly riskShare: number;
  readonly component: number;
  readonly standalone?: number;
}

export function AttributionView({ question, decision: { amounts } }: DetailProps): ReactElement {
  const { format } = useHost();
  const measure = measureName(question);
  const work = useCallback(
    async ({ run }: Runner): Promise<Holding[]> => {
      const [, ...rows] = await run(calls.attribution(termsOf(question), column(amounts)));
      const invested = total(amounts);
      return question.names
        .map((name, i) => {
          const [, , , component, share, , standalone] = rows[i];
          const shares = { moneyShare: amounts[i] / invested, riskShare: numberOf(share) };
          return { name, ...shares, component: numberOf(component), standalone: optionalNumber(standalone) };
        })
        .filter(({ moneyShare }) => Math.abs(moneyShare) >= 5e-6)
        .sort((a, b) => b.riskShare - a.riskShare);
    },
    [question, amounts],
  );
  const money = (value: number | undefined): string => written(value, format.money);
  return (
    <Outcome job={useJob(work)} doing="Attributing the risk">
      {(holdings) => (
        <>
          <ShareBars holdings={holdings} measure={measure} />
          <Table
            label="Attribution"
            head={["Asset", "Component", "On its own"]}
            rows={holdings.map(({ name, component, standalone }) => [name, money(component), money(standalone)])}
            foot={[
              [
                "Sum",
                money(total(holdings.map(({ component }) => component))),
                money(total(holdings.map(({ standalone }) => standalone ?? NaN)) || undefined),
              ],
            ]}
          />
          <p className="tb-hint">
            The components add up to the holdings' {measure}, before interest on cash and any calibration. The gap
            between the two sums is what diversification saves.
            {question.hasGaps && " These figures also use the rows in which only assets that are not held have gaps."}
          </p>
        </>
      )}
    </Outcome>
  );
}

/** Plain elements and not a drawing, so that long names wrap and a screen reader gets every figure. */
function ShareBars({ holdings, measure }: { holdings: readonly Holding[]; measure: string }): ReactElement {
  const { format, palette } = useHost();
  const shares = holdings.flatMap(({ moneyShare, riskShare }) => [moneyShare, riskShare]);
  const [least, most] = [Math.min(0, ...shares), Math.max(0, ...shares)];
  const across = (length: number): string => `${(75 * length) / (most - least)}%`;
  const looks: Record<string, CSSProperties> = {
    money: { background: palette.background, borderColor: palette.color("muted") },
    [measure]: { background: palette.color("accent"), borderColor: palette.color("accent") },
  };
  const bar = (of: string, share: number): ReactElement => (
    <dd aria-label={`${format.share(share)} of ${of}`}>
      <i style={{ ...looks[of], marginLeft: across(Math.min(share, 0) - least), width: across(Math.abs(share)) }} />
      {format.share(share)}
    </dd>
  );
  return (
    <figure className="tb-bars" aria-label={`Share of money beside share of ${measure}`}>
      <dl>
        {holdings.map(({ name, moneyShare, riskShare }) => (
          <div key={name}>
            <dt>{name}</dt>
            {bar("money", moneyShare)}
            {bar(measure, riskShare)}
          </div>
        ))}
      </dl>
      <ul className="tb-legend" aria-label="Legend">
        {Object.entries(looks).map(([of, look]) => (
          <li key={of}>
            <i style={look} />
            Share of {of}
          </li>
        ))}
      </ul>
    </figure>
  );
}
