import { createRoot } from "react-dom/client";
import type { Workbook } from "./workbook";

/** Shows the task pane in `element`, which it fills and scrolls within. */
export function mountPane(element: HTMLElement, workbook: Workbook): void {
  createRoot(element).render(<h1 lang={workbook.locale}>Tailbound</h1>);
}
