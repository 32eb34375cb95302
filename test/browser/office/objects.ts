// The objects of the stand-in workbook. They refuse more than Excel does, never less on purpose.
import { memberOf } from "./typings";

export class Refusal extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function demand(condition: unknown, message: string, code = "InvalidArgument"): asserts condition {
  if (!condition) throw new Refusal(code, message);
}

/** An object of the class `className` in Microsoft's typings. By default it only records what is set on it. */
export class Part {
  /** Properties that were set, and the parts below this one. */
  readonly state: Record<string, unknown> = {};

  constructor(readonly className: string) {}

  /** Like `format.font`, made when first asked for. */
  child(name: string) {
    const className = /^Excel\.(\w+)$/.exec(memberOf(this.className, name)?.type ?? "")?.[1];
    demand(className, `The stand-in has no ${this.className}.${name}.`, "NotImplemented");
    return (this.state[name] ??= className === "RangeBorderCollection" ? new Borders() : new Part(className));
  }

  /** The settings of this part and those below it, as plain data. */
  toJSON(): unknown {
    return JSON.parse(JSON.stringify(this.state));
  }
}

class Borders extends Part {
  constructor() {
    super("RangeBorderCollection");
  }

  getItem(edge: string) {
    demand(/^(Edge(Top|Bottom|Left|Right)|Inside(Vertical|Horizontal))$/.test(edge), `No border is called ${edge}.`);
    return (this.state[edge] ??= new Part("RangeBorder"));
  }
}

let lastId = 0;
export const newId = () => `{00000000-0001-0000-0000-${String(++lastId).padStart(12, "0")}}`;

/** Members that are found by name, whatever its letter case, or by id. */
export class Collection<Item extends Part & { name: string; id?: string }> extends Part {
  readonly items: Item[] = [];

  getItemOrNullObject(key: string) {
    return this.items.find((item) => item.id === key || item.name.toLowerCase() === key.toLowerCase()) ?? null;
  }

  getItem(key: string) {
    const item = this.getItemOrNullObject(key);
    demand(item, `${key} does not exist.`, "ItemNotFound");
    return item;
  }

  getItemAt(index: number) {
    demand(this.items[index], `There is no item ${index}.`);
    return this.items[index];
  }

  getCount() {
    return this.items.length;
  }

  keep(item: Item) {
    this.items.push(item);
    return item;
  }

  drop(item: Item) {
    this.items.splice(this.items.indexOf(item), 1);
  }
}
