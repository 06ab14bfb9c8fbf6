import { UserError } from "../../../user-error.js";
import type { CallList, Reply } from "../../adapter.js";
import type { Driver } from "../../driver.js";
import type { BatchResult, Loss } from "../../driver-process.js";
import { type Interruption, type PageLink, replayMessage } from "./page-link.js";

/** What a `PageDriver` needs of the page. */
export interface ContextSource {
  /** A link with a new context, once the page is there. Rejects when it does not come, or when aborted. */
  open(signal: AbortSignal): Promise<PageLink>;
  /** Hears of each interruption, and how many in a row have kept the same list from its answer. */
  onInterruption(interruption: Interruption, inARow: number): void;
  /** Hears that a list has got the blame for one. */
  onLoss(): void;
  /** Hears how much of what came before an interruption has been replayed. */
  onCatchUp(fraction: number): void;
}

interface Request {
  readonly length: number;
  readonly replies: Reply[];
  resolve(result: BatchResult): void;
}

/** Enough to keep the page busy while we judge, and few enough for a phone's memory. */
const MOST_LISTS_UNDER_WAY = 200;
/** A longer history is given up when replaying it is interrupted too, or a device that keeps dozing never gets on. */
const SHORT_HISTORY = 24;

/**
 * What stands for a driver process on a page: one context, and every list that it was given.
 *
 * A page can be reloaded, put to sleep or robbed of its context at any moment, through no fault of a case. So after an
 * interruption the lists are replayed on a new context, and the caller notices nothing. Only a list that is cut short
 * twice running, with the same lists before it, gets a loss.
 */
export class PageDriver implements Driver {
  readonly missing: readonly string[];
  readonly #source: ContextSource;
  readonly #closed = new AbortController();
  readonly #signal: AbortSignal | undefined;
  readonly #requests: Request[] = [];
  readonly #messages: string[] = [];
  #bytes = 0;
  /** How many lists the caller has replies to. */
  #answered = 0;
  #link: PageLink | undefined;
  #isOpening = false;
  /** How many lists the present context was sent, and has answered. */
  #sent = 0;
  #replayed = 0;
  /** Those since the caller last got a reply, and how many of them the next list may have caused. */
  #interruptions = 0;
  #suspicions = 0;

  constructor(source: ContextSource, link: PageLink, missing: readonly string[], signal?: AbortSignal) {
    this.missing = missing;
    this.#source = source;
    this.#signal = signal;
    signal?.addEventListener("abort", () => this.#end(), { signal: this.#closed.signal });
    this.#attach(link);
  }

  /** The page's memory cannot be seen. This is what the lists take here, which also calls for a new start in time. */
  get residentBytes(): number {
    return this.#bytes;
  }

  get alive(): boolean {
    return !this.#closed.signal.aborted && !this.#signal?.aborted;
  }

  replay(batch: readonly CallList[]): Promise<BatchResult> {
    if (!this.alive || batch.length === 0) return Promise.resolve({ replies: [] });
    for (const message of batch.map(replayMessage)) {
      this.#messages.push(message);
      this.#bytes += message.length;
    }
    return new Promise((resolve) => {
      this.#requests.push({ length: batch.length, replies: [], resolve });
      this.#feed();
    });
  }

  /** A new context is all that a new start would be. */
  async renew(): Promise<boolean> {
    return false;
  }

  async close(): Promise<void> {
    this.#end();
  }

  #attach(link: PageLink): void {
    this.#sent = this.#replayed = 0;
    if (!link.isConnected) return;
    this.#link = link;
    link.listen({ onReply: (reply) => this.#hear(reply), onInterruption: (cause) => this.#recover(cause) });
  }

  #feed(): void {
    if (this.#requests.length === 0) return;
    if (!this.#link) {
      if (!this.#isOpening) void this.#reopen();
      return;
    }
    const end = Math.min(this.#messages.length, this.#replayed + MOST_LISTS_UNDER_WAY);
    while (this.#sent < end) this.#link.replay(this.#messages[this.#sent++]);
  }

  async #reopen(): Promise<void> {
    this.#isOpening = true;
    try {
      this.#attach(await this.#source.open(this.#closed.signal));
      this.#isOpening = false;
      this.#feed();
    } catch (error) {
      // The next start rejects with the same reason, and that ends the run.
      if (this.alive && !(error instanceof UserError)) throw error;
      this.#end();
    }
  }

  #hear(reply: Reply): void {
    if (++this.#replayed <= this.#answered) {
      this.#source.onCatchUp(this.#replayed / this.#answered);
    } else {
      this.#answered++;
      this.#interruptions = this.#suspicions = 0;
      const { length, replies, resolve } = this.#requests[0];
      if (replies.push(reply) === length) {
        this.#requests.shift();
        resolve({ replies });
      }
    }
    this.#feed();
  }

  #recover(interruption: Interruption): void {
    const { kind, detail } = interruption;
    const wasOnNextList = this.#replayed === this.#answered && this.#sent > this.#replayed;
    this.#link = undefined;
    if (kind && wasOnNextList && ++this.#suspicions > 1) {
      this.#source.onLoss();
      this.#end({ kind, detail, output: "", exact: true });
      return;
    }
    this.#source.onInterruption(interruption, ++this.#interruptions);
    if (this.#replayed < this.#answered && this.#answered > SHORT_HISTORY) this.#end();
    else this.#feed();
  }

  #end(loss?: Loss): void {
    this.#closed.abort();
    this.#link?.release();
    this.#link = undefined;
    for (const [index, { replies, resolve }] of this.#requests.splice(0).entries()) {
      resolve(loss && index === 0 ? { replies, loss } : { replies });
    }
  }
}
