/** A map within a memory bound, which drops what was used longest ago. The newest entry stays, whatever its size. */
export class Recent<Key, Item> {
  private readonly entries = new Map<Key, { item: Item; bytes: number }>();
  private bytes = 0;

  constructor(private readonly maxBytes: number) {}

  get(key: Key): Item | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.item;
  }

  /** For an item that no key can name. Tries the latest first. */
  find(matches: (key: Key) => boolean): Item | undefined {
    const key = [...this.entries.keys()].findLast(matches);
    return key === undefined ? undefined : this.get(key);
  }

  /** Returns the keys that were dropped to make room. */
  set(key: Key, item: Item, bytes: number): Key[] {
    this.delete(key);
    this.entries.set(key, { item, bytes });
    this.bytes += bytes;
    const dropped: Key[] = [];
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= this.maxBytes || oldest === key) break;
      this.delete(oldest);
      dropped.push(oldest);
    }
    return dropped;
  }

  private delete(key: Key): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }
}
