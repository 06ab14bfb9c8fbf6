import type { Step } from "../../oracle/steps.js";
import type { AdapterOptions, CallList, Reply } from "../adapters/adapter.js";
import { type Driver, type DriverSettings, startDriver } from "../adapters/driver.js";
import type { Loss } from "../adapters/driver-process.js";
import { Canvas } from "../lowering/canvas.js";
import type { Capabilities } from "../lowering/capabilities.js";
import { errorCalls, lower } from "../lowering/lower.js";
import { readReply } from "../lowering/read-reply.js";
import type { Outcome } from "./session.js";

/** Drivers keep every routine that they compile. Beyond this a new process is cheaper than the memory. */
const MOST_RESIDENT_BYTES = 265 * 2 ** 20;

export interface BatchOutcome {
  /** For a prefix of the batch. */
  readonly outcomes: readonly Outcome[];
  readonly loss?: Loss;
}

/** One driver process at a time, started when it is needed, and the drawing state of its context. */
export class Connection {
  readonly #options: AdapterOptions;
  readonly #settings: DriverSettings;
  #driver: Driver | undefined;
  #drawing: { capabilities: Capabilities; canvas: Canvas } | undefined;

  constructor(options: AdapterOptions, settings: DriverSettings, driver?: Driver) {
    this.#options = options;
    this.#settings = settings;
    this.#driver = driver;
  }

  /** Another connection to the same target. */
  sibling(): Connection {
    return new Connection(this.#options, this.#settings);
  }

  get missing(): readonly string[] {
    return this.#driver?.missing ?? [];
  }

  get isWorn(): boolean {
    return (this.#driver?.residentBytes ?? 0) > MOST_RESIDENT_BYTES || this.#drawing?.canvas.isNearlyFull === true;
  }

  async #running(): Promise<Driver> {
    if (!this.#driver?.alive) {
      await this.close();
      this.#driver = await startDriver(this.#options, this.#settings);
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

  /** Runs cases on the prepared context. May be called again before it resolves. */
  async run(batch: readonly (readonly Step[])[]): Promise<BatchOutcome> {
    if (!this.#drawing || !this.#driver) return { outcomes: [] };
    const { capabilities, canvas } = this.#drawing;
    const lowered = batch.map((steps) => lower(capabilities, canvas, steps));
    const { replies, loss } = await this.#driver.replay(lowered.map(({ calls }) => calls));
    const outcomes = replies.map((reply, index) => ({
      observations: readReply(capabilities, batch[index], lowered[index], reply),
      seconds: reply.seconds,
    }));
    return { outcomes, loss };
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
