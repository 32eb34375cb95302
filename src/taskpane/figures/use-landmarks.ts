import { useCallback, useMemo } from "react";
import { messageOf } from "../host";
import type { Question } from "../state/question";
import { useStable } from "../ui/use-stable";
import {
  leastVariance,
  placeAssets,
  placeWithCash,
  traceFrontier,
  type FrontierPoint,
  type Mix,
  type Place,
} from "./frontier";
import { resultOf, useJob, type Job, type Runner } from "./use-job";

export interface Curve {
  readonly model: string;
  readonly points: readonly FrontierPoint[];
  readonly failure?: string;
}

/** The frontiers of other models. One that fails does so alone. */
export function useOtherCurves(question: Question, models: readonly string[]): Job<Curve[]> {
  const work = useCallback(
    ({ each }: Runner) =>
      each(models, (model, runner) =>
        traceFrontier(runner, { ...question, model }).then(
          (points): Curve => ({ model, points }),
          (error): Curve => ({ model, points: [], failure: `${model}: ${messageOf(error)}` }),
        ),
      ),
    [question, models],
  );
  return useJob(work);
}

/** The portfolios marked beside the frontier, each from when it is known. */
export interface Landmarks {
  readonly assets?: readonly (Place & { readonly name: string })[];
  readonly present?: Mix;
  readonly leastRisk?: Mix;
  readonly leastVariance?: Mix;
  readonly failures: readonly string[];
}

/** The portfolio of least variance is sought only where `leastRisk` is there to compare it with. */
export function useLandmarks(question: Question, amounts?: readonly number[], leastRisk?: Mix): Landmarks {
  const shares = useStable(amounts?.map((amount) => amount / question.wealth));
  const assets = useJob(useCallback((runner: Runner) => placeAssets(runner, question), [question]));
  const present = useJob(
    useCallback(async (runner: Runner) => shares && placeWithCash(runner, question, shares), [question, shares]),
  );
  const variance = useJob(
    useCallback(async (runner: Runner) => leastRisk && leastVariance(runner, question), [question, leastRisk]),
  );
  return useMemo(
    () => ({
      assets: resultOf(assets),
      present: resultOf(present),
      leastRisk,
      leastVariance: resultOf(variance),
      failures: [
        ...(present.status === "failed" ? [`The present portfolio is not shown. ${present.message}`] : []),
        ...(variance.status === "failed" ? [`Least variance is not marked. ${variance.message}`] : []),
      ],
    }),
    [assets, present, variance, leastRisk],
  );
}
