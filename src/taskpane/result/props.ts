import type { Decision } from "../figures/decision";
import type { Data } from "../state/data";
import type { Form, Update } from "../state/form";
import type { Question } from "../state/question";

export interface ResultProps {
  readonly form: Form;
  readonly update: Update;
  readonly data: Data;
  readonly question: Question;
}

/** For the views that examine the decision's holdings. */
export interface DetailProps extends ResultProps {
  readonly decision: Decision;
}
