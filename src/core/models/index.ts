import { analytic } from "./analytic";
import { bootstrap } from "./bootstrap";
import { corrected } from "./corrected";
import { filtered } from "./filtered";
import { historical } from "./historical";
import { lognormal } from "./lognormal";
import type { ModelDefinition } from "./model";
import { modified } from "./modified";
import { normal } from "./normal";
import { normalIndex, stableIndex } from "./single-index";
import { stableModel } from "./stable";
import { student } from "./student";

/** Every model, in the order that users see. The first one that can be fitted to the data is its default. */
export const MODELS: readonly ModelDefinition[] = [
  historical,
  normal,
  student,
  modified,
  corrected,
  lognormal,
  analytic,
  stableModel,
  normalIndex,
  stableIndex,
  bootstrap,
  filtered,
];
