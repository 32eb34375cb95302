import type axe from "axe-core";
import type { Page } from "playwright-core";

/** Axe's serious and critical findings, and whatever sticks out of the pane's width. */
export function faults(page: Page) {
  return page.evaluate(async () => {
    // A button that has just been enabled fades to its colours, and axe would measure those on the way.
    const fades = document.getAnimations().filter((animation) => animation instanceof CSSTransition);
    await Promise.allSettled(fades.map(({ finished }) => finished));
    const { violations } = await (window as unknown as { axe: typeof axe }).axe.run("#pane", {
      resultTypes: ["violations"],
    });
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    const wide = [...document.querySelectorAll("#pane *:not(svg *, .tb-tip, .tb-tip *, [role=progressbar] *)")].filter(
      (element) => element.getBoundingClientRect().right > 320.5,
    );
    return [
      ...serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      ...wide.map(({ outerHTML }) => `too wide: ${outerHTML.slice(0, 200)}`),
    ];
  });
}
