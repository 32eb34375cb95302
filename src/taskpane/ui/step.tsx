import type { ReactElement, ReactNode } from "react";

export interface Frame {
  readonly title: string;
  readonly back: ReactNode;
  readonly forward: ReactNode;
}

interface StepProps extends Frame {
  /** What came of pressing a button, kept in sight beside it. */
  readonly status?: ReactNode;
  /** Fades the content, which may be out of date. */
  readonly stale?: boolean;
  readonly children: ReactNode;
}

/** A step of the wizard: content that scrolls, over buttons that stay. */
export function Step({ title, back, forward, status, stale, children }: StepProps): ReactElement {
  return (
    <>
      <div className="tb-body tb-stack" aria-busy={stale}>
        <h2 tabIndex={-1}>{title}</h2>
        {children}
      </div>
      {status}
      <div className="tb-buttons">
        {back}
        <span>{forward}</span>
      </div>
    </>
  );
}
