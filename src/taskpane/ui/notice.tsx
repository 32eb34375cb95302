import { Link, MessageBar, MessageBarActions, MessageBarBody, type MessageBarIntent } from "@fluentui/react-components";
import { useState, type ReactElement, type ReactNode } from "react";

interface NoticeProps {
  readonly intent: MessageBarIntent;
  readonly children: ReactNode;
  readonly action?: ReactNode;
}

export function Notice({ intent, children, action }: NoticeProps): ReactElement {
  return (
    <MessageBar intent={intent} layout="multiline" role={intent === "error" ? "alert" : "status"} className="tb-notice">
      <MessageBarBody>{children}</MessageBarBody>
      {action && <MessageBarActions>{action}</MessageBarActions>}
    </MessageBar>
  );
}

const WARNINGS_SHOWN = 3;

/** Sentences in one notice, of which a long list shows the first few until asked. */
export function Warnings({ items, action }: { items: readonly string[]; action?: ReactNode }): ReactElement | null {
  const [all, setAll] = useState(false);
  if (items.length === 0) return null;
  return (
    <Notice intent="warning" action={action}>
      {items.slice(0, all ? undefined : WARNINGS_SHOWN).map((item, at) => (
        <p key={at}>{item}</p>
      ))}
      {items.length > WARNINGS_SHOWN && (
        <Link inline onClick={() => setAll(!all)}>
          {all ? "Show fewer" : `Show all ${items.length}`}
        </Link>
      )}
    </Notice>
  );
}
