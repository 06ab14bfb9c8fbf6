import { EventEmitter, once } from "node:events";
import type { WebSocket } from "ws";
import type { Api } from "../../../../oracle/gl/apis.js";
import { UserError } from "../../../user-error.js";
import type { AdapterOptions } from "../../adapter.js";
import { ApiRefused } from "../../api-refused.js";
import type { Driver } from "../../driver.js";
import type { ProcessSettings } from "../../driver-process.js";
import { printableLine } from "../../printable.js";
import { Watchdog } from "../../watchdog.js";
import type { Address } from "../../wire/tcp-link.js";
import { contextTypeOf } from "../canvas.js";
import { requireWebGl } from "../context.js";
import { parseListen } from "./address.js";
import { CLOSED, type Opened, type PageProgress, type PageVerdict } from "./messages.js";
import { type ContextSource, PageDriver } from "./page-driver.js";
import { type Interruption, PageLink } from "./page-link.js";
import { type PageServer, servePage } from "./server.js";

export interface PageSettings {
  /** As the flag gives it. */
  readonly listen?: string;
  /** How long to wait for the page, at first and whenever it is gone. */
  readonly waitSeconds: number;
  /** Called once, when the page can be opened. */
  onAddresses(addresses: readonly string[]): Promise<void>;
  /** Called when the run has to wait for a page that it had. */
  onAway?(reason: string): void;
}

const MOST_INTERRUPTIONS_IN_A_ROW = 20;
const PROGRESS_INTERVAL_MS = 200;
const LONGEST_QUOTE = 300;

function quote(pageText: string): string {
  return printableLine(pageText.slice(0, LONGEST_QUOTE));
}

/**
 * The `browser` target: an address, and whichever page has opened it. It lasts for a whole command, through any number
 * of drivers and of reloads. Nothing listens until the first driver is asked for.
 */
export class ServedPage {
  readonly #settings: PageSettings;
  readonly #address: Address;
  readonly #arrivals = new EventEmitter();
  /** Aborted, with the reason, once the page is given up. */
  readonly #givenUp = new AbortController();
  readonly #interruptions = new Map<string, number>();
  #server: PageServer | undefined;
  #link: PageLink | undefined;
  #driver: Driver | undefined;
  /** What the first page said of its browser and GL driver. */
  #identity: Opened | undefined;
  /** The last thing that went wrong since a context was had. */
  #trouble: string | undefined;
  #needsReloads = false;
  #progress: PageProgress = { text: "Checking the driver" };
  #progressTimer: NodeJS.Timeout | undefined;

  constructor(settings: PageSettings) {
    this.#settings = settings;
    this.#address = parseListen(settings.listen);
  }

  get needsReloads(): boolean {
    return this.#needsReloads;
  }

  /** What a reader of the results should know of the page. */
  get notes(): string[] {
    const counts = [...this.#interruptions].map(([detail, count]) =>
      count > 1 ? `${detail} (${count} times)` : detail,
    );
    return [
      // Safari calls every GPU "Apple GPU", so this may be all that tells one device from another.
      ...(this.#identity ? [`The browser's user agent: ${quote(this.#identity.userAgent)}`] : []),
      ...(counts.length > 0 ? [`The page was interrupted: ${counts.join("; ")}.`] : []),
    ];
  }

  /** A driver on a new context. The page has one at a time, so this closes the last. */
  async start(options: AdapterOptions, { timeoutSeconds, signal }: ProcessSettings): Promise<Driver> {
    requireWebGl(options);
    await this.#driver?.close();
    if (!this.#server) {
      this.#server = await servePage(this.#address, (socket, pageId) => this.#admit(socket, pageId));
      // Not awaited, since it may last as long as a browser that it starts.
      this.#settings.onAddresses(this.#server.addresses).catch((error: unknown) => {
        if (this.#identity === undefined) this.#givenUp.abort(error);
      });
    }
    const source: ContextSource = {
      open: async (closed) => (await this.#open(options.api, timeoutSeconds, closed)).link,
      onInterruption: (interruption, inARow) => this.#note(interruption, inARow),
      onLoss: () => {
        this.#needsReloads ||= !this.#link?.isConnected;
      },
      onCatchUp: (fraction) => this.show({ text: "Catching up after an interruption", fraction }),
    };
    const { link, missing } = await this.#open(options.api, timeoutSeconds, signal);
    this.#driver = new PageDriver(source, link, missing, signal);
    return this.#driver;
  }

  /** May be called for every case. */
  show(progress: PageProgress): void {
    this.#progress = progress;
    this.#progressTimer ??= setTimeout(() => {
      this.#progressTimer = undefined;
      this.#link?.send({ type: "progress", ...this.#progress });
    }, PROGRESS_INTERVAL_MS);
  }

  /** Leaves the verdict on the page, and stops serving. */
  async end(verdict: PageVerdict): Promise<void> {
    clearTimeout(this.#progressTimer);
    await this.#driver?.close();
    this.#link?.send({ type: "verdict", ...verdict });
    await this.#server?.close();
  }

  #admit(socket: WebSocket, pageId: string): void {
    // A page that comes again has given up its old connection, of which we may have heard nothing.
    if (pageId && this.#link?.pageId === pageId) this.#link.drop({ detail: "the page lost its connection" });
    if (this.#link?.isConnected) {
      socket.close(CLOSED.busy);
      return;
    }
    this.#link = new PageLink(socket, pageId);
    this.#link.send({ type: "progress", ...this.#progress });
    this.#arrivals.emit("page");
  }

  #note({ detail }: Interruption, inARow: number): void {
    this.#trouble = detail;
    this.#interruptions.set(detail, (this.#interruptions.get(detail) ?? 0) + 1);
    if (inARow < MOST_INTERRUPTIONS_IN_A_ROW) return;
    this.#givenUp.abort(new UserError(`the page was interrupted ${inARow} times in a row (${detail})`));
  }

  async #open(
    api: Api,
    timeoutSeconds: number,
    signal: AbortSignal | undefined,
  ): Promise<{ link: PageLink; missing: readonly string[] }> {
    const stop = new AbortController();
    const done = new AbortController();
    for (const cause of [this.#givenUp.signal, signal]) {
      cause?.throwIfAborted();
      cause?.addEventListener("abort", () => stop.abort(cause.reason), { signal: done.signal });
    }
    stop.signal.addEventListener("abort", () => this.#link?.release());
    let patience: Watchdog | undefined;
    try {
      for (;;) {
        while (!this.#link?.isConnected) {
          patience ??= this.#beginWait();
          await once(this.#arrivals, "page", { signal: stop.signal }).catch(() => stop.signal.throwIfAborted());
        }
        const link = this.#link;
        const missing = await this.#openOn(link, api, timeoutSeconds);
        stop.signal.throwIfAborted();
        if (missing) return { link, missing };
      }
    } finally {
      patience?.stop();
      done.abort();
    }
  }

  /** Gives the functions that the new context lacks, or undefined if another page must be waited for. */
  async #openOn(link: PageLink, api: Api, timeoutSeconds: number): Promise<readonly string[] | undefined> {
    const answer = await link.open(contextTypeOf(api), timeoutSeconds);
    if (!answer) return undefined;
    if (answer.type === "refused") {
      const reason = `no ${api.name} context: ${quote(answer.reason)}`;
      if (this.#identity === undefined) throw new ApiRefused(`The browser gives ${reason}`);
      // After a GPU reset browsers refuse for a while, or until the page is reloaded.
      this.#trouble = `the browser gives ${reason}`;
      link.drop({ detail: this.#trouble });
      return undefined;
    }
    this.#identity ??= answer;
    // After a few crashes of its GPU process, a browser may go over to a software renderer.
    if (answer.driver !== this.#identity.driver || answer.userAgent !== this.#identity.userAgent) {
      this.#trouble = `a page with another browser or driver was turned away: ${quote(answer.driver)}`;
      link.drop({ detail: this.#trouble }, CLOSED.otherDriver);
      return undefined;
    }
    this.#trouble = undefined;
    return answer.missing;
  }

  #beginWait(): Watchdog {
    const { waitSeconds, onAway } = this.#settings;
    const trouble = (): string => this.#trouble ?? "the page is gone";
    if (this.#identity !== undefined) onAway?.(trouble());
    const watchdog = new Watchdog();
    watchdog.watch(waitSeconds, () => {
      const problem =
        this.#identity === undefined
          ? `No browser opened the page within ${waitSeconds} s. --wait allows more time.`
          : `the page did not come back within ${waitSeconds} s (${trouble()})`;
      this.#givenUp.abort(new UserError(problem));
    });
    return watchdog;
  }
}
