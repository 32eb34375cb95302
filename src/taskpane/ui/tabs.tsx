import type { KeyboardEvent, ReactElement } from "react";

interface TabsProps {
  readonly label: string;
  readonly names: readonly string[];
  readonly selected: number;
  readonly onSelect: (position: number) => void;
  readonly numbered?: boolean;
}

/** Not Fluent's TabList, whose hidden focus stops are a serious finding for accessibility checkers. */
export function Tabs({ label, names, selected, onSelect, numbered }: TabsProps): ReactElement {
  function moveFocus(event: KeyboardEvent<HTMLButtonElement>, from: number): void {
    const targets: Record<string, number> = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: -1 };
    if (!(event.key in targets)) return;
    event.preventDefault();
    const tabs = [...(event.currentTarget.parentElement?.querySelectorAll("button") ?? [])];
    tabs.at(targets[event.key] % tabs.length)?.focus();
  }

  return (
    <div role="tablist" aria-label={label} className={numbered ? "tb-tabs tb-steps" : "tb-tabs"}>
      {names.map((name, at) => (
        <button
          key={name}
          type="button"
          role="tab"
          aria-selected={at === selected}
          tabIndex={at === selected ? 0 : -1}
          onClick={() => onSelect(at)}
          onKeyDown={(event) => moveFocus(event, at)}
        >
          {numbered && <span aria-hidden>{at + 1}</span>}
          {name}
        </button>
      ))}
    </div>
  );
}
