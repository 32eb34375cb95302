import { DEFAULT_FORM, FORM, type Form } from "./form";
import { number, record } from "./shape";

/** Raise this with any change to `FORM`, and have `readSettings` bring the older versions up to date. */
const VERSION = 1;

const hasVersion = record({ version: number });
const isCurrent = record({ form: record(FORM) });

export interface Settings {
  readonly form: Form;
  /** Why the stored text was not used. It must then be left as it is. */
  readonly refusal?: string;
}

export function readSettings(stored: string | undefined): Settings {
  if (stored === undefined) return { form: DEFAULT_FORM };
  const value = parse(stored);
  const version = hasVersion(value) ? value.version : NaN;
  if (version === VERSION && isCurrent(value)) return { form: value.form };
  const cause = version > VERSION ? "were saved by a newer version of Tailbound" : "are damaged";
  return { form: DEFAULT_FORM, refusal: `This workbook's settings ${cause}.` };
}

/** Undefined while a field holds what is not a number, which JSON would turn into a blank. */
export function writeSettings(form: Form): string | undefined {
  const settings = { version: VERSION, form };
  return isCurrent(settings) ? JSON.stringify(settings) : undefined;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
