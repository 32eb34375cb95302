import type { Cell } from "../../sheet/cells";
import type { Connection, Listener, Outcome, Reply, Request, StoredRange } from "./protocol";
import { RANGE_BYTES } from "./ranges";
import { Recent } from "./recent";

/** How long a call may hold the quick worker before that is left to it and another takes over. */
const QUICK_MS = 400;

/** How long a cancelled call runs on. Excel often cancels a call and at once makes it again. */
const GRACE_MS = 200;

export interface Job {
  readonly name: string;
  readonly args: readonly (StoredRange | { readonly value: Cell })[];
  /** Known to take long. */
  readonly slow: boolean;
  /** Equal for jobs that can share a fit, and so are best run by one worker. */
  readonly family: string;
  onProgress(done: number): void;
  /** Either this or `onDropped` is called, once. */
  onOutcome(outcome: Outcome): void;
  onDropped(): void;
}

interface Runner {
  connection?: Connection;
  readonly ranges: Recent<number, true>;
  job?: Job;
  /** The family of its last job, whose fit it holds. */
  family?: string;
  overrun?: ReturnType<typeof setTimeout>;
  /** Set while nobody waits for its job. */
  grace?: ReturnType<typeof setTimeout>;
}

/**
 * Decides which worker runs what. One worker takes the quick jobs, a family at a time in turn, and up to `longWorkers`
 * others take the slow ones. A quick job that overruns keeps its worker, which becomes one of the others and serves
 * the rest of that family; if there are enough of those already, the family waits for one.
 */
export class Pool {
  private quick?: Runner;
  private readonly long = new Set<Runner>();
  /** The waiting jobs by family, in the order of the families' turns. */
  private readonly waiting = new Map<string, { jobs: Set<Job>; slow: boolean }>();

  constructor(
    private readonly start: (listener: Listener) => Connection,
    private readonly longWorkers: number,
  ) {}

  /** A withdrawn job that has not yet been dropped may be submitted again, and carries on. */
  submit(job: Job): void {
    const runner = this.runnerOf(job);
    if (runner) {
      clearTimeout(runner.grace);
      runner.grace = undefined;
      return;
    }
    this.enqueue(job, job.slow);
    this.dispatch();
  }

  withdraw(job: Job): void {
    const runner = this.runnerOf(job);
    if (!runner) {
      const queue = this.waiting.get(job.family);
      queue?.jobs.delete(job);
      if (queue?.jobs.size === 0) this.waiting.delete(job.family);
      return job.onDropped();
    }
    // A busy worker reads no messages, so the only way to stop its work is to end it.
    runner.grace = setTimeout(() => {
      this.retire(runner);
      job.onDropped();
      this.dispatch();
    }, GRACE_MS);
  }

  private runnerOf(job: Job): Runner | undefined {
    return [this.quick, ...this.long].find((runner) => runner?.job === job);
  }

  private enqueue(job: Job, slow: boolean): void {
    const queue = this.waiting.get(job.family) ?? { jobs: new Set(), slow };
    queue.slow ||= slow;
    queue.jobs.add(job);
    this.waiting.set(job.family, queue);
  }

  private dispatch(): void {
    // A family that is put back goes to the end of the map, where this loop meets it again.
    for (const [family, queue] of this.waiting) {
      const [job] = queue.jobs;
      const runner = this.freeRunner(job, queue.slow);
      if (!runner) continue;
      queue.jobs.delete(job);
      this.waiting.delete(family);
      if (queue.jobs.size > 0) this.waiting.set(family, queue);
      this.run(runner, job);
    }
  }

  private freeRunner(job: Job, slow: boolean): Runner | undefined {
    const home = [...this.long].find((runner) => runner.family === job.family);
    if (home && !home.job) return home;
    if (home && !job.slow) return undefined;
    if (!slow) {
      this.quick ??= newRunner();
      return this.quick.job ? undefined : this.quick;
    }
    const idle = this.idleLongRunner();
    if (idle || this.long.size >= this.longWorkers) return idle;
    const added = newRunner();
    this.long.add(added);
    return added;
  }

  private idleLongRunner(): Runner | undefined {
    return [...this.long].find((runner) => !runner.job);
  }

  private run(runner: Runner, job: Job): void {
    runner.job = job;
    runner.family = job.family;
    try {
      runner.connection ??= this.start({
        onReply: (reply) => this.receive(runner, reply),
        onDeath: (cause) => this.bury(runner, cause),
      });
      runner.connection.send(requestFor(job, runner.ranges));
    } catch (error) {
      queueMicrotask(() => this.bury(runner, error instanceof Error ? error.message : String(error)));
    }
  }

  private receive(runner: Runner, reply: Reply): void {
    const { job } = runner;
    if (!job) return;
    if (reply.kind === "started") {
      if (runner === this.quick) runner.overrun = setTimeout(() => this.setAside(runner, job), QUICK_MS);
    } else if (reply.kind === "progress") {
      job.onProgress(reply.done);
    } else {
      // After a fault, such as an abort in WebAssembly, the worker's state is not to be trusted.
      if ("error" in reply.outcome && reply.outcome.fault) this.retire(runner);
      else release(runner);
      job.onOutcome(reply.outcome);
      this.dispatch();
    }
  }

  private setAside(runner: Runner, job: Job): void {
    if (runner.grace) return void (runner.overrun = setTimeout(() => this.setAside(runner, job), GRACE_MS));
    this.quick = this.idleLongRunner();
    if (this.quick) this.long.delete(this.quick);
    if (this.long.size < this.longWorkers) {
      this.long.add(runner);
    } else {
      this.retire(runner);
      this.enqueue(job, true);
    }
    this.dispatch();
  }

  private bury(runner: Runner, cause: string): void {
    const { job } = runner;
    this.retire(runner);
    const message = `Tailbound's calculation stopped (${cause}). Enter the formula again; if it recurs, use less data.`;
    job?.onOutcome({ error: { code: "#VALUE!", message }, fault: true });
    this.dispatch();
  }

  private retire(runner: Runner): void {
    release(runner);
    runner.connection?.stop();
    this.long.delete(runner);
    if (this.quick === runner) this.quick = undefined;
  }
}

function newRunner(): Runner {
  return { ranges: new Recent(RANGE_BYTES) };
}

function release(runner: Runner): void {
  clearTimeout(runner.overrun);
  clearTimeout(runner.grace);
  runner.job = runner.overrun = runner.grace = undefined;
}

/** `held` mirrors the ranges that the worker has. */
function requestFor({ name, args }: Job, held: Recent<number, true>): Request {
  const ranges = new Set(args.filter((arg) => "id" in arg));
  const newRanges = [...ranges].filter((range) => !held.get(range.id));
  const oldRanges = newRanges.flatMap((range) => held.set(range.id, true, range.bytes));
  return { name, args: args.map((arg) => ("id" in arg ? { range: arg.id } : arg)), newRanges, oldRanges };
}
