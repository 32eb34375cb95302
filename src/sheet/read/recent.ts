interface Entry<Value> {
  readonly value: Value;
  readonly bytes: number;
}

/** The values used most recently, up to a count and a size. The newest always stays. */
export class Recent<Value> {
  /** Oldest first. */
  private readonly entries: Entry<Value>[] = [];
  private bytes = 0;

  constructor(
    private readonly maxCount: number,
    private readonly maxBytes: number,
  ) {}

  find(matches: (value: Value) => boolean): Value | undefined {
    const at = this.entries.findLastIndex(({ value }) => matches(value));
    if (at < 0) return undefined;
    const [entry] = this.entries.splice(at, 1);
    this.entries.push(entry);
    return entry.value;
  }

  add(value: Value, bytes: number): void {
    this.entries.push({ value, bytes });
    this.bytes += bytes;
    while (this.entries.length > 1 && (this.entries.length > this.maxCount || this.bytes > this.maxBytes)) {
      this.bytes -= this.entries.shift()?.bytes ?? 0;
    }
  }
}
