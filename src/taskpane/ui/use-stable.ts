import { useMemo } from "react";

/** The same object for as long as the content of `value`, which is plain data, stays the same. */
export function useStable<T>(value: T): T {
  return useMemo(() => value, [JSON.stringify(value)]);
}
