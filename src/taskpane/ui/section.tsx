import { useState, type ReactElement, type ReactNode } from "react";

/** The titles of the sections that the user opened, so that they are still open on coming back. */
const remembered = new Set<string>();

interface SectionProps {
  readonly title: string;
  /** What is set inside, shown while it is closed. */
  readonly summary?: string;
  /** Opens it, as when a field inside is wrong. */
  readonly reveal?: boolean;
  readonly initiallyOpen?: boolean;
  readonly children: ReactNode;
}

/** A part that is closed at first. Its content exists, and so calculates, only while it is open. */
export function Section({
  title,
  summary,
  reveal = false,
  initiallyOpen = false,
  children,
}: SectionProps): ReactElement {
  const [open, setOpen] = useState(initiallyOpen || remembered.has(title));
  if (reveal && !open) setOpen(true);

  function toggle(): void {
    if (open) remembered.delete(title);
    else remembered.add(title);
    setOpen(!open);
  }

  return (
    <section className="tb-section" aria-label={title}>
      <h3>
        <button type="button" aria-expanded={open} onClick={toggle}>
          {title}
          {!open && summary && <small>{summary}</small>}
        </button>
      </h3>
      {open && <div className="tb-stack">{children}</div>}
    </section>
  );
}
