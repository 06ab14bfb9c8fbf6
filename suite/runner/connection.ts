import type { Step } from "../../oracle/steps.js";
import type { AdapterOptions, CallList, Reply } from "../adapters/adapter.js";
import { type Driver, type DriverSettings, startDriver } from "../adapters/driver.js";
import type { Loss } from "../adapters/driver-process.js";
import { Canvas } from "../lowering/canvas.js";
import type { Capabilities } from "../lowering/capabilities.js";
import { errorCalls, lower } from "../lowering/lower.js";
import { readReply } from "../lowering/read-reply.js";
import type { Outcome } from "./session.js";

/**
 * Drivers keep every routine that they compile. After this much growth a new process is cheaper than the memory.
 * One that starts larger, as a debug or sanitizer build does, may grow by its own size.
 */
const MOST_GROWTH_BYTES = 130 * 2 ** 20;

let processCount = 0;

export interface BatchOutcome {
  /** For a prefix of the batch. */
  readonly outcomes: readonly Outcome[];
  readonly loss?: Loss;
  /** An error of ours in the first job that has no outcome. */
  readonly error?: { readonly thrown: unknown };
}

function mapUntilError<Item, Value>(
  items: readonly Item[],
  map: (item: Item, index: number) => Value,
): { values: Value[]; error?: BatchOutcome["error"] } {
  const values: Value[] = [];
  try {
    for (const item of items) values.push(map(item, values.length));
    return { values };
  } catch (thrown) {
    return { values, error: { thrown } };
  }
}

/** One driver process at a time, started when it is needed, and the drawing state of its context. */
export class Connection {
  readonly #options: AdapterOptions;
  readonly #settings: DriverSettings;
  #driver: Driver | undefined;
  #process = ++processCount;
  /** The process's size after its first cases, by when it has what it allocates only once. */
  #settledBytes = 0;
  /** Added to the environment of the processes that start from now on. */
  variables: Readonly<Record<string, string>> = {};
  #drawing: { capabilities: Capabilities; canvas: Canvas } | undefined;

  constructor(options: AdapterOptions, settings: DriverSettings, driver?: Driver) {
    this.#options = options;
    this.#settings = settings;
    this.#driver = driver;
  }

  /** Another connection to the same target. */
  sibling(): Connection {
    return Object.assign(new Connection(this.#options, this.#settings), { variables: this.variables });
  }

  /** A number that no other process has. */
  get process(): number {
    return this.#process;
  }

  get missing(): readonly string[] {
    return this.#driver?.missing ?? [];
  }

  get hasGrown(): boolean {
    const growth = (this.#driver?.residentBytes ?? 0) - this.#settledBytes;
    return this.#settledBytes > 0 && growth > Math.max(MOST_GROWTH_BYTES, this.#settledBytes);
  }

  get isCanvasFull(): boolean {
    return this.#drawing?.canvas.isNearlyFull === true;
  }

  async #running(): Promise<Driver> {
    if (!this.#driver?.alive) {
      await this.close();
      const env = { ...this.#settings.env, ...this.variables };
      this.#driver = await startDriver(this.#options, { ...this.#settings, env });
      this.#process = ++processCount;
      this.#settledBytes = 0;
    }
    return this.#driver;
  }

  /** Replays raw calls, each list on its own account: one that kills the driver gives its loss. */
  async ask(lists: readonly CallList[]): Promise<(Reply | Loss)[]> {
    const answers: (Reply | Loss)[] = [];
    let most = lists.length;
    while (answers.length < lists.length) {
      const { replies, loss } = await (await this.#running()).replay(
        lists.slice(answers.length, answers.length + most),
      );
      answers.push(...replies);
      if (loss?.exact) answers.push(loss);
      else if (loss) most = 1;
    }
    return answers;
  }

  /** Makes sure of a context that is set up for these capabilities. Gives the loss, if setting it up kills the driver. */
  async prepare(capabilities: Capabilities): Promise<Loss | undefined> {
    if (this.#driver?.alive && this.#drawing?.capabilities === capabilities) return undefined;
    if (this.#drawing) await this.renew();
    const canvas = new Canvas(capabilities);
    const [answer] = await this.ask([[...canvas.prelude(), ...errorCalls(capabilities, 4)]]);
    if ("kind" in answer) return answer;
    this.#drawing = { capabilities, canvas };
    return undefined;
  }

  /** Runs cases on the prepared context. */
  async run(batch: readonly (readonly Step[])[]): Promise<BatchOutcome> {
    const outcome = await this.send(batch);
    if (outcome.error) throw outcome.error.thrown;
    return outcome;
  }

  /** As `run`, but an error of ours ends only the batch. May be called again before it resolves. */
  async send(batch: readonly (readonly Step[])[]): Promise<BatchOutcome> {
    if (!this.#drawing || !this.#driver) return { outcomes: [] };
    const { capabilities, canvas } = this.#drawing;
    const driver = this.#driver;
    const lowered = mapUntilError(batch, (steps) => lower(capabilities, canvas, steps));
    // The canvas may now count on calls that are never made.
    if (lowered.error) this.#drawing = undefined;
    const { replies, loss } = await driver.replay(lowered.values.map(({ calls }) => calls));
    if (driver === this.#driver && replies.length === batch.length) this.#settledBytes ||= driver.residentBytes;
    const { values: outcomes, error } = mapUntilError(replies, (reply, index) => ({
      observations: readReply(capabilities, batch[index], lowered.values[index], reply),
      seconds: reply.seconds,
    }));
    if (error) return { outcomes, error };
    return replies.length < lowered.values.length ? { outcomes, loss } : { outcomes, error: lowered.error };
  }

  /** A new context, through a new process where the target has no other way. */
  async renew(): Promise<void> {
    this.#drawing = undefined;
    if (!(await this.#driver?.renew())) await this.close();
  }

  async close(): Promise<void> {
    const driver = this.#driver;
    this.#driver = undefined;
    this.#drawing = undefined;
    await driver?.close();
  }
}
