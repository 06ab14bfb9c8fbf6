import { type ChildProcess, fork } from "node:child_process";
import { setImmediate as nextTurn } from "node:timers/promises";
import { packageFile } from "../package-files.js";
import { UserError } from "../user-error.js";
import type { AdapterOptions, CallList, Reply } from "./adapter.js";
import { ApiRefused } from "./api-refused.js";
import { DriverFailed } from "./driver-failed.js";
import { exitStatus } from "./exit-status.js";
import { printable } from "./printable.js";
import { HAS_PROCESS_GROUPS, ProcessTree } from "./process-tree.js";
import { Watchdog } from "./watchdog.js";
import type { Answer, Request } from "./worker-messages.js";

export interface Loss {
  readonly kind: "crash" | "timeout";
  /** Such as "killed by SIGSEGV". */
  readonly detail: string;
  /** The last that the driver printed. */
  readonly output: string;
  /** True when the first unanswered list is known to be the culprit. */
  readonly exact: boolean;
}

export interface BatchResult {
  /** Replies to a prefix of the batch. A short one without a loss means that the process was already gone. */
  readonly replies: Reply[];
  readonly loss?: Loss;
}

export interface ProcessSettings {
  /** How long to wait for each reply. */
  readonly timeoutSeconds: number;
  /** Added to this process's environment. */
  readonly env?: Readonly<Record<string, string>>;
  /** Kills the driver at once. That is no loss. */
  readonly signal?: AbortSignal;
}

type Cause = Pick<Loss, "kind" | "detail">;

/** A request that the worker has not finished. */
interface Pending {
  readonly seconds: number;
  /** True when this answer is the last. */
  accept(answer: Answer): boolean;
  /** Only the request that was being served gets the cause. */
  abandon(cause?: Cause): void;
}

const START_SECONDS = 120;
const CLOSE_SECONDS = 5;
const DRAIN_SECONDS = 2;
const OUTPUT_CHARACTERS = 2048;

/** An adapter in a child process, so that a driver may crash or hang. Requests are served in order. */
export class DriverProcess {
  readonly #settings: ProcessSettings;
  readonly #child: ChildProcess;
  readonly #tree: ProcessTree | undefined;
  readonly #reaped: Promise<void>;
  readonly #watchdog = new Watchdog();
  readonly #pending: Pending[] = [];
  #alive = true;
  #dismissed = false;
  #cause: Cause | undefined;
  #apiRefused = false;
  /** The worker said why it ends. */
  #gaveUp = false;
  #output = "";
  #missing: readonly string[] = [];
  #streams = false;
  #residentBytes = 0;

  /** Rejects with a `UserError` when there is no context to be had, and with the signal's reason when aborted. */
  static async start(options: AdapterOptions, settings: ProcessSettings): Promise<DriverProcess> {
    settings.signal?.throwIfAborted();
    const driver = new DriverProcess(settings);
    await driver.#open(options);
    return driver;
  }

  private constructor(settings: ProcessSettings) {
    this.#settings = settings;
    this.#child = fork(packageFile("dist", "suite", "adapters", "worker.js"), {
      serialization: "advanced",
      stdio: ["ignore", "pipe", "pipe", "ipc"],
      detached: HAS_PROCESS_GROUPS,
      env: { ...process.env, ...settings.env },
      // The worker keeps almost nothing, so a small young generation saves memory at little cost.
      execArgv: ["--max-semi-space-size=4"],
    });
    this.#tree = this.#child.pid === undefined ? undefined : new ProcessTree(this.#child.pid);
    for (const stream of [this.#child.stdout, this.#child.stderr]) {
      stream?.setEncoding("utf8").on("data", (text: string) => {
        this.#output = (this.#output + text).slice(-OUTPUT_CHARACTERS);
      });
    }
    this.#child.on("message", (answer: Answer) => this.#hear(answer));
    settings.signal?.addEventListener("abort", this.#dismiss);
    this.#reaped = this.#reap();
  }

  get missing(): readonly string[] {
    return this.#missing;
  }

  /** The worker's resident memory after the last batch. */
  get residentBytes(): number {
    return this.#residentBytes;
  }

  get alive(): boolean {
    return this.#alive;
  }

  /** May be called again before it resolves, so that the driver never idles. After a loss the process is gone. */
  replay(batch: readonly CallList[]): Promise<BatchResult> {
    const replies: Reply[] = [];
    const { length } = batch;
    if (length === 0) return Promise.resolve({ replies });
    return new Promise((resolve) => {
      const accept = (answer: Answer): boolean => {
        if (answer.type !== "reply") return false;
        this.#residentBytes = answer.residentBytes ?? this.#residentBytes;
        if (replies.push(answer.reply) < length) return false;
        resolve({ replies });
        return true;
      };
      const abandon = (cause?: Cause): void => {
        const exact = this.#streams || length === 1;
        resolve(cause ? { replies, loss: { ...cause, output: this.#lastOutput(), exact } } : { replies });
      };
      this.#ask({ type: "replay", batch }, { seconds: this.#settings.timeoutSeconds, accept, abandon });
    });
  }

  /** False when the target cannot replace its context, or died trying; `alive` tells which. */
  renew(): Promise<boolean> {
    return new Promise((resolve) => {
      const accept = (answer: Answer): boolean => {
        resolve(answer.type === "renewed" && answer.renewed);
        return true;
      };
      const seconds = Math.max(this.#settings.timeoutSeconds, CLOSE_SECONDS);
      this.#ask({ type: "renew" }, { seconds, accept, abandon: () => resolve(false) });
    });
  }

  /** An idle driver gets a moment to shut down and write its caches. A busy one is killed. */
  async close(): Promise<void> {
    if (this.#pending.length === 0) {
      this.#ask({ type: "close" }, { seconds: CLOSE_SECONDS, accept: () => false, abandon: () => {} });
      this.#alive = false;
    } else if (this.#alive) {
      this.#dismiss();
    }
    await this.#reaped;
  }

  #open(options: AdapterOptions): Promise<void> {
    const { signal, timeoutSeconds, env } = this.#settings;
    // The user may allow a remote device longer to come up than any driver needs.
    const deviceSeconds = Number(env?.TEXPROOF_TCP_WAIT ?? process.env.TEXPROOF_TCP_WAIT) || 0;
    const seconds = Math.max(timeoutSeconds, START_SECONDS, deviceSeconds + CLOSE_SECONDS);
    return new Promise((resolve, reject) => {
      const accept = (answer: Answer): boolean => {
        if (answer.type !== "opened") return false;
        this.#missing = answer.missing;
        this.#streams = answer.streams;
        resolve();
        return true;
      };
      const abandon = (cause?: Cause): void => {
        const output = this.#lastOutput();
        const summary = `No ${options.api.name} context from ${options.target}: ${cause?.detail}`;
        const message = output ? `${summary}\nThe driver printed:\n${output}` : summary;
        if (signal?.aborted) reject(signal.reason);
        else if (this.#apiRefused) reject(new ApiRefused(message));
        else reject(this.#gaveUp ? new UserError(message) : new DriverFailed(message));
      };
      this.#ask({ type: "open", options }, { seconds, accept, abandon });
    });
  }

  #ask(request: Request, pending: Pending): void {
    if (!this.#alive) {
      this.#reaped.then(() => pending.abandon());
      return;
    }
    // A failed write means that the worker is dying, and its exit says why.
    if (this.#child.connected) this.#child.send(request, () => {});
    if (this.#pending.push(pending) === 1) this.#watch();
  }

  #hear(answer: Answer): void {
    if (answer.type === "failed") {
      this.#apiRefused = answer.apiRefused;
      this.#gaveUp = true;
      this.#kill({ kind: "crash", detail: printable(answer.message) });
    } else if (!this.#cause) {
      // An answer that comes after its timeout is dropped, or the blame would move to the next list.
      if (this.#pending[0]?.accept(answer)) this.#pending.shift();
      this.#watch();
    }
  }

  #watch(): void {
    this.#watchdog.stop();
    if (this.#pending.length === 0 || !this.#alive) return;
    const { seconds } = this.#pending[0];
    this.#watchdog.watch(seconds, () => this.#kill({ kind: "timeout", detail: `no answer within ${seconds} s` }));
  }

  #kill(cause?: Cause): void {
    this.#cause ??= cause;
    this.#alive = false;
    this.#watchdog.stop();
    if (this.#child.exitCode === null && this.#child.signalCode === null) this.#tree?.kill();
  }

  readonly #dismiss = (): void => {
    this.#dismissed = true;
    this.#kill();
  };

  async #reap(): Promise<void> {
    const child = this.#child;
    const drained = new Promise((resolve) => child.on("close", resolve));
    const detail = await new Promise<string>((resolve) => {
      child.on("exit", (code, signal) => resolve(exitStatus(code, signal)));
      child.on("error", (error) => resolve(`could not start a process: ${error.message}`));
    });
    this.#kill();
    await this.#tree?.dispose();

    // Replies and last words may still be in the pipes, which a process that escaped its group could hold for ever.
    const patience = new Watchdog();
    await Promise.race([drained, new Promise<void>((resolve) => patience.watch(DRAIN_SECONDS, resolve))]);
    patience.stop();
    await nextTurn();
    child.stdout?.destroy();
    child.stderr?.destroy();
    this.#settings.signal?.removeEventListener("abort", this.#dismiss);

    const cause = this.#dismissed ? undefined : (this.#cause ?? { kind: "crash", detail });
    for (const [index, pending] of this.#pending.splice(0).entries()) pending.abandon(index === 0 ? cause : undefined);
  }

  #lastOutput(): string {
    return printable(this.#output).trim();
  }
}
