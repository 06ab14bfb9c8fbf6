import type { Capabilities } from "../lowering/capabilities.js";
import { messageOf, UserError } from "../user-error.js";
import type { BatchOutcome, Connection } from "./connection.js";
import type { Job, Workload } from "./session.js";

/** A batch ends at either limit. Browsers answer a batch at once, within one timeout. */
const BATCH_JOBS = 24;
const BATCH_STEPS = 1200;
/** Some stretches of cases keep the judge busy and others the driver. So many batches under way even that out. */
const BATCHES_UNDER_WAY = 6;
/** After this many deaths in a row, a case that once worked is tried again to see whether anything still does. */
const SUSPICIOUS_LOSSES = 20;

/** Indices not yet started. Neighbours share sampler state, so each lane keeps to one stretch for as long as it can. */
interface Stretch {
  next: number;
  end: number;
}

interface Shared {
  readonly capabilities: Capabilities;
  readonly workload: Workload;
  readonly stretches: Stretch[];
  /** The connection that stands for the driver. */
  readonly first: Connection;
  lossesInARow: number;
  stopReason?: string;
}

/** What each driver last got through. It outlasts a workload, since retries and experiments may hold only fatal cases. */
const survivors = new WeakMap<Connection, Pick<Job, "steps" | "taints">>();

function isStopped(shared: Shared): boolean {
  return shared.stopReason !== undefined || shared.workload.stopped?.() === true;
}

function nextJob(shared: Shared, own: Stretch): Job | undefined {
  while (!isStopped(shared)) {
    if (own.next === own.end) {
      const longest = shared.stretches.reduce((best, each) =>
        each.end - each.next > best.end - best.next ? each : best,
      );
      if (longest.next === longest.end) return undefined;
      const middle = Math.floor((longest.next + longest.end) / 2);
      [own.next, own.end, longest.end] = [middle, longest.end, middle];
    }
    const job = shared.workload.job(own.next++);
    if (job) return job;
  }
  return undefined;
}

/** Feeds one driver process, with further batches queued so that it never waits for the judge. */
class Lane {
  readonly #shared: Shared;
  readonly #own: Stretch;
  readonly #connection: Connection;
  /** Jobs that a dead process left unanswered. */
  #waiting: Job[] = [];
  /** How many of them to send one at a time, to find which one killed a batch. */
  #suspects = 0;

  constructor(shared: Shared, own: Stretch, connection: Connection) {
    this.#shared = shared;
    this.#own = own;
    this.#connection = connection;
  }

  async work(): Promise<void> {
    for (let batch = this.#nextBatch(); batch.length > 0; batch = this.#nextBatch()) {
      const loss = await this.#connection.prepare(this.#shared.capabilities);
      if (loss) throw new UserError(`setting up a new context ended in a ${loss.kind} (${loss.detail})`);
      await this.#stream(batch);
      if (this.#isWorn()) await this.#connection.close();
      if (this.#shared.lossesInARow >= SUSPICIOUS_LOSSES) await this.#checkSurvivor();
    }
  }

  #isWorn(): boolean {
    return this.#connection.isCanvasFull || (this.#connection.hasGrown && !this.#shared.workload.inOrder);
  }

  #nextBatch(): Job[] {
    const batch: Job[] = [];
    const most = this.#suspects > 0 || this.#shared.workload.inOrder ? 1 : BATCH_JOBS;
    for (
      let steps = 0;
      batch.length < most && steps < BATCH_STEPS && !batch.at(-1)?.taints && !isStopped(this.#shared);
    ) {
      const job = this.#waiting.shift() ?? nextJob(this.#shared, this.#own);
      if (!job) break;
      batch.push(job);
      steps += job.steps.length;
    }
    this.#suspects = Math.max(0, this.#suspects - 1);
    return batch;
  }

  /** Sends batches until the context is lost, tainted or worn. */
  async #stream(first: Job[]): Promise<void> {
    const underWay: { jobs: Job[]; answer: Promise<BatchOutcome> }[] = [];
    const send = (jobs: Job[]): void =>
      void underWay.push({ jobs, answer: this.#connection.send(jobs.map((job) => job.steps)) });
    const endsContext = (jobs: Job[]): boolean => jobs.at(-1)?.taints === true;
    const { process } = this.#connection;
    send(first);
    while (underWay.length > 0) {
      // Two at a time, since a long pause here would leave the driver's answers unread.
      for (let added = 0; added < 2 && underWay.length < BATCHES_UNDER_WAY; added++) {
        const isHeld = endsContext(underWay[underWay.length - 1].jobs) || this.#isWorn();
        const following = isHeld ? [] : this.#nextBatch();
        if (following.length > 0) send(following);
      }
      const [{ jobs, answer }] = underWay.splice(0, 1);
      const { outcomes, loss, error } = await answer;
      for (const [index, outcome] of outcomes.entries()) jobs[index].done(outcome, process);
      if (outcomes.length > 0) {
        this.#shared.lossesInARow = 0;
        survivors.set(this.#shared.first, { steps: jobs[0].steps, taints: jobs[0].taints });
      }
      if (outcomes.length < jobs.length) {
        await Promise.all(underWay.map((batch) => batch.answer));
        const following = underWay.flatMap((batch) => batch.jobs);
        return this.#recover(jobs.slice(outcomes.length), following, { loss, error }, process);
      }
      if (underWay.length > 0 && this.#shared.workload.stopped?.()) return this.#connection.close();
      if (endsContext(jobs)) await this.#connection.renew();
    }
  }

  async #recover(
    unanswered: Job[],
    following: Job[],
    { loss, error }: Omit<BatchOutcome, "outcomes">,
    process: number,
  ): Promise<void> {
    if (error) {
      const job = unanswered.shift();
      if (!job?.failed) throw error.thrown;
      job.failed(error.thrown);
      await this.#connection.close();
    } else if (loss?.exact) {
      unanswered.shift()?.done({ loss }, process);
      this.#shared.lossesInARow++;
    } else if (loss) {
      for (const job of unanswered) job.suspected?.(process);
      this.#suspects = unanswered.length;
    }
    this.#waiting = [...unanswered, ...following, ...this.#waiting];
  }

  async #checkSurvivor(): Promise<void> {
    const { first, capabilities } = this.#shared;
    const survivor = survivors.get(first);
    const survives =
      survivor &&
      !(await this.#connection.prepare(capabilities)) &&
      !(await this.#connection.run([survivor.steps])).loss;
    if (survivor?.taints) await this.#connection.renew();
    if (survives) this.#shared.lossesInARow = 0;
    else
      this.#shared.stopReason = `the driver crashed or hung on ${SUSPICIOUS_LOSSES} cases in a row, and survives no case`;
  }
}

/** Runs a workload over some connections. Resolves to the reason, if the driver made it stop early. */
export async function runLanes(
  capabilities: Capabilities,
  workload: Workload,
  connections: readonly Connection[],
): Promise<string | undefined> {
  const boundary = (lane: number): number => Math.floor((workload.count * lane) / connections.length);
  const stretches = connections.map((_, lane) => ({ next: boundary(lane), end: boundary(lane + 1) }));
  const shared: Shared = { capabilities, workload, stretches, first: connections[0], lossesInARow: 0 };
  const ends = await Promise.allSettled(
    connections.map((connection, lane) =>
      new Lane(shared, stretches[lane], connection).work().catch((error: unknown) => {
        if (workload.stopped?.()) return;
        shared.stopReason ??= `the driver could not be started again: ${messageOf(error)}`;
        if (!(error instanceof UserError)) throw error;
      }),
    ),
  );
  for (const end of ends) if (end.status === "rejected") throw end.reason;
  return shared.stopReason;
}
