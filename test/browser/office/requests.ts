// Answers what the client library sends at each context.sync(): actions on objects that are given by paths.
import { Collection, demand, Part, Refusal } from "./objects";
import { Range } from "./range";
import { accepts, memberOf } from "./typings";
import type { Workbook } from "./workbook";

const MOST_BYTES = 5_000_000;

interface Step {
  Id: number;
  Name: string;
  ArgumentInfo?: { Arguments?: unknown[]; ReferencedObjectPathIds?: unknown[] };
}

interface Path extends Step {
  ObjectPathType: number;
  ParentObjectPathId: number;
}

interface Action extends Step {
  ActionType: number;
  ObjectPathId: number;
  QueryInfo?: { Select?: string[] };
}

const PATH = { global: 1, created: 2, method: 3, property: 4, indexer: 5, reference: 6, none: 7 };
const ACTION = { instantiate: 1, query: 2, method: 3, set: 4, trace: 5 };

/** Members are reached by the names on the wire, which no type can describe. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Dynamic = Part & Record<string, any>;

const camel = (name: string) => (name === "Gridlines" ? "showGridlines" : name[0].toLowerCase() + name.slice(1));
const pascal = (name: string) => name[0].toUpperCase() + name.slice(1);
const minor = (version: string) => Number(version.split(".")[1]);

export class Requests {
  /** Every refusal so far, so that a test can tell if the add-in swallowed one. */
  readonly refusals: string[] = [];
  /** Each member used, as "Range.values", once per use. */
  readonly used: string[] = [];
  /** Members that fail, as if Excel had. */
  readonly broken = new Set<string>();
  private readonly kept = new Map<string, Range>();

  constructor(
    private readonly book: Workbook,
    private readonly apiSets: Record<string, string>,
    /** The object through which the library returns the results of functions. */
    private readonly functions: Part,
  ) {}

  answer(request: string) {
    const results: { ActionId: number; Value: unknown }[] = [];
    try {
      demand(Buffer.byteLength(request) <= MOST_BYTES, "The request is over 5 MB.", "RequestPayloadSizeLimitExceeded");
      const { Actions, ObjectPaths } = JSON.parse(request) as { Actions: Action[]; ObjectPaths: Record<number, Path> };
      const resolve = this.resolver(ObjectPaths);
      for (const action of Actions) results.push({ ActionId: action.Id, Value: this.perform(action, resolve) });
      const traces = Actions.filter((action) => action.ActionType === ACTION.trace).map((action) => action.Id);
      const answer = JSON.stringify({ Results: results, TraceIds: traces });
      demand(Buffer.byteLength(answer) <= MOST_BYTES, "The answer is over 5 MB.", "ResponsePayloadSizeLimitExceeded");
      return answer;
    } catch (error) {
      const code = error instanceof Refusal ? error.code : "GeneralException";
      this.refusals.push(`${code}: ${(error as Error).message}`);
      // As in Excel, what came before the failure stays done.
      const done = code.endsWith("LimitExceeded") ? [] : results;
      return JSON.stringify({
        Error: { Code: code, Message: (error as Error).message },
        ProcessedResults: { Results: done },
      });
    }
  }

  /** Paths hold for one request only, so that one the library failed to replace by an id runs again, and shows. */
  private resolver(paths: Record<number, Path>) {
    const known = new Map<number, Dynamic | null>();
    const resolve = (id: number): Dynamic | null => {
      if (!known.has(id)) known.set(id, this.follow(paths[id], resolve));
      return known.get(id)!;
    };
    return resolve;
  }

  private follow(path: Path, resolve: (id: number) => Dynamic | null) {
    if (path.ObjectPathType === PATH.global) return this.book;
    if (path.ObjectPathType === PATH.created) return this.functions;
    if (path.ObjectPathType === PATH.reference) return this.kept.get(path.Name);
    const parent = path.ObjectPathType === PATH.none ? null : resolve(path.ParentObjectPathId);
    if (!parent) return null;
    if (path.ObjectPathType !== PATH.property) return this.call(parent, path.Name || "getItem", path, resolve);
    const name = camel(path.Name);
    this.check(parent, name);
    return parent[name] ?? parent.child(name);
  }

  private perform(action: Action, resolve: (id: number) => Dynamic | null) {
    if (action.ActionType === ACTION.trace) return undefined;
    const target = resolve(action.ObjectPathId);
    if (action.ActionType === ACTION.instantiate) return target && { IsNull: false, ...this.identify(target) };
    if (action.ActionType === ACTION.query) return target && this.query(target, action.QueryInfo?.Select);
    if (/^_(Keep|Remove)Reference$/.test(action.Name)) return undefined;
    demand(target, `${action.Name} was used on a null object.`, "InvalidObjectPath");
    if (action.ActionType === ACTION.method) return this.call(target, action.Name, action, resolve);

    demand(action.ActionType === ACTION.set, `The stand-in has no action ${action.ActionType}.`, "NotImplemented");
    const name = camel(action.Name);
    const [value] = action.ArgumentInfo!.Arguments!;
    const member = this.check(target, name)!;
    demand(!member.readonly && accepts(member.type, value), `${name} cannot be set to ${JSON.stringify(value)}.`);
    demand(!/color$/i.test(name) || /^#[\da-f]{6}$/i.test(String(value)), `${value} is not a colour.`);
    (name in target ? target : target.state)[name] = value;
  }

  private identify(target: Dynamic) {
    if (!(target instanceof Range)) return target.className === "NamedItem" ? {} : { Id: target.id };
    const reference = `range ${this.kept.size}`;
    this.kept.set(reference, target);
    return { _ReferenceId: reference };
  }

  private query(target: Dynamic, names: string[] | undefined): object {
    demand(names, `${target.className} was loaded whole. Name the properties.`);
    if (target instanceof Collection) {
      const own = names.map((name) => name.replace(/^items\//, ""));
      return { _Items: target.items.map((item) => ({ ...this.identify(item), ...this.query(item, own) })) };
    }
    const read = (name: string) => {
      this.check(target, name);
      demand(name in target, `The stand-in has no ${target.className}.${name}.`, "NotImplemented");
      return [pascal(name), target[name]];
    };
    return Object.fromEntries(names.map(read));
  }

  private call(target: Dynamic, method: string, { ArgumentInfo }: Step, resolve: (id: number) => Dynamic | null) {
    const name = camel(method);
    this.check(target, name);
    demand(typeof target[name] === "function", `The stand-in has no ${target.className}.${name}().`, "NotImplemented");
    const objects = ArgumentInfo?.ReferencedObjectPathIds ?? [];
    const args = ArgumentInfo?.Arguments ?? [];
    return target[name](
      ...args.map((arg, i) => (typeof objects[i] === "number" && objects[i] ? resolve(objects[i]) : arg)),
    );
  }

  /** A member must be in Microsoft's typings, in an API set that this Excel has. The library's own begin with "_". */
  private check(target: Part, name: string) {
    if (name.startsWith("_") || target === this.functions) return undefined;
    const label = `${target.className}.${name}`;
    const member = memberOf(target.className, name);
    demand(member?.apiSet, `${label} is not in the API.`, "ApiNotFound");
    const [set, version] = member.apiSet;
    const within = set in this.apiSets && minor(version) <= minor(this.apiSets[set]);
    demand(within, `${label} needs ${set} ${version}, which the manifest does not ask for.`, "ApiNotFound");
    demand(!this.broken.has(label), `${label} failed.`, "GeneralException");
    this.used.push(label);
    return member;
  }
}
