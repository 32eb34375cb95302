import { column } from "./table.mjs";

/** The VaR of a `FRONTIER` table at a mean within its span, on the line between two points. */
export function riskAt(table, target) {
  const [means, risks] = [column(table, "Mean"), column(table, "VaR")];
  const k = Math.max(
    means.findIndex((each) => each >= target),
    1,
  );
  return risks[k - 1] + ((target - means[k - 1]) / (means[k] - means[k - 1])) * (risks[k] - risks[k - 1]);
}

/** The lowest share of a point's VaR that any of `rivals` needs for its mean. A line between points may be out of reach. */
export function worstPoint(table, rivals) {
  const [means, risks] = [column(table, "Mean"), column(table, "VaR")];
  const shares = rivals.flatMap((rival) => {
    const [span, [safest]] = [column(rival, "Mean"), column(rival, "VaR")];
    const inside = (k) => means[k] >= span[0] && means[k] < span.at(-1);
    return risks.map((risk, k) => (k === 0 ? safest : inside(k) ? riskAt(rival, means[k]) : risk) / risk);
  });
  return Math.min(...shares);
}
