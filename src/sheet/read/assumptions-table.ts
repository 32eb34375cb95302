import type { Assumptions, Parameter } from "../../core/market";
import type { Table } from "../cells";
import { HEADERS } from "./assumptions/headers";

/** The table that reads back as these assumptions, to the last digit. */
export function assumptionsTable({ names, parameters, laws, correlation }: Assumptions): Table {
  const columns = (Object.keys(HEADERS) as Parameter[]).flatMap((parameter) => {
    const values = parameters[parameter];
    return values ? [{ header: HEADERS[parameter][0], values }] : [];
  });
  const matrix = names.length > 1 ? correlation : undefined;
  return [
    [
      "Asset",
      ...columns.map(({ header }) => header),
      ...(laws ? [HEADERS.distribution[0]] : []),
      ...(matrix ? names : []),
    ],
    ...names.map((name, asset) => [
      name,
      ...columns.map(({ values }) => values[asset]),
      ...(laws ? [`${laws[asset].family}(${laws[asset].parameters.join(", ")})`] : []),
      ...(matrix?.[asset] ?? []),
    ]),
  ];
}
