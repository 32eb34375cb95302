import type { Value } from "../../sheet/cells";
import { BadInput } from "../../sheet/errors";
import { OPTIONS, readOptions, type Options } from "../../sheet/options";
import { choose } from "../../sheet/read/names";
import { optionPairs } from "../../sheet/read/option-pairs";
import { messageOf } from "../host";

/** A row of an `options` range. */
export type Option = readonly [name: keyof Options, value: Value];

/** The options that have no field of their own, and are typed as text in one of two places. */
const TYPED = {
  readingOptions: ["dates", "decimal", "headers", "missing"],
  modelOptions: ["df", "decay", "draws", "seed", "moments", "points", "seconds"],
} as const;

const NAMES = OPTIONS.map(({ name }) => name);

/** Throws `BadInput` for a mistyped option, or one that does not belong in this field. */
export function typedOptions(text: string, field: keyof typeof TYPED): Option[] {
  const values = readOptions(text);
  const allowed: readonly string[] = TYPED[field];
  return optionPairs(text, NAMES).flatMap(([typed]) => {
    const name = choose(typed, NAMES, "options");
    if (!allowed.includes(name)) throw new BadInput(`${name} is not set here. This field takes ${allowed.join(", ")}.`);
    const value = values[name];
    return given([name, typeof value === "boolean" ? (value ? "yes" : "no") : value]);
  });
}

export function optionsProblem(text: string, field: keyof typeof TYPED): string | undefined {
  try {
    typedOptions(text, field);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** The options that have a value. */
export function given(...options: (readonly [keyof Options, Value | null | undefined])[]): Option[] {
  return options.filter((option): option is Option => option[1] != null && option[1] !== false);
}
