import type { ReactElement, ReactNode } from "react";

type Row = readonly ReactNode[];

interface TableProps {
  readonly label: string;
  readonly head?: readonly string[];
  readonly rows: readonly Row[];
  /** Totals and the like, set apart below. */
  readonly foot?: readonly Row[];
}

/** Names down the first column, and figures beside them. */
export function Table({ label, head, rows, foot }: TableProps): ReactElement {
  return (
    <table className="tb-table" aria-label={label}>
      {head && (
        <thead>
          <tr>
            {head.map((title) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
      )}
      <tbody>{rows.map(renderRow)}</tbody>
      {foot && <tfoot>{foot.map(renderRow)}</tfoot>}
    </table>
  );
}

function renderRow([name, ...cells]: Row, index: number): ReactElement {
  return (
    <tr key={index}>
      <th scope="row">{name}</th>
      {cells.map((cell, column) => (
        <td key={column}>{cell}</td>
      ))}
    </tr>
  );
}
