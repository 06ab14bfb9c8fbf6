import type { WebSocket } from "ws";
import type { CallList, Reply } from "../../adapter.js";
import type { Loss } from "../../driver-process.js";
import { Watchdog } from "../../watchdog.js";
import type { ContextType } from "../canvas.js";
import { toPageText } from "../page-text.js";
import { CLOSED, type Opened, type Refused, type ToPage } from "./messages.js";
import { readMessage } from "./read-message.js";
import { MOST_MESSAGE_BYTES } from "./server.js";

/** Why a context answers no more. */
export interface Interruption {
  readonly detail: string;
  /** What it is if a case causes it. Absent where no case can. */
  readonly kind?: Loss["kind"];
}

/** Hears from one context. Nothing follows an interruption. */
export interface ContextListener {
  onReply(reply: Reply): void;
  onInterruption(interruption: Interruption): void;
}

/** A phone that has just woken is slow to make a context. */
const LEAST_OPEN_SECONDS = 20;

/** The message that has a list replayed. As one string, it is cheap to keep. */
export function replayMessage(list: CallList): string {
  return toPageText({ type: "replay", list } satisfies ToPage);
}

/** One connection of a page, which has one context at a time. */
export class PageLink {
  readonly pageId: string;
  readonly #socket: WebSocket;
  readonly #watchdog = new Watchdog();
  #isConnected = true;
  #contextId = 0;
  #onOpened: ((answer: Opened | Refused | undefined) => void) | undefined;
  #listener: ContextListener | undefined;
  #seconds = 0;
  #unanswered = 0;

  constructor(socket: WebSocket, pageId: string) {
    this.pageId = pageId;
    this.#socket = socket;
    socket.on("message", (data) => this.#hear(String(data)));
    socket.on("error", ({ code }: NodeJS.ErrnoException) => {
      if (code !== "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH") return;
      this.drop({ detail: `the page sent a message of more than ${MOST_MESSAGE_BYTES / 2 ** 20} MiB` });
    });
    socket.on("close", (code) =>
      this.drop(
        code === CLOSED.byUser
          ? { detail: "the page was closed or reloaded" }
          : { detail: "the tab died or lost its connection", kind: "crash" },
      ),
    );
  }

  get isConnected(): boolean {
    return this.#isConnected;
  }

  send(message: ToPage): void {
    this.#socket.send(toPageText(message));
  }

  /** Asks for a new context. Undefined if the connection ends first. */
  open(contextType: ContextType, timeoutSeconds: number): Promise<Opened | Refused | undefined> {
    this.release();
    this.#seconds = timeoutSeconds;
    this.send({ type: "open", id: ++this.#contextId, contextType });
    this.#watch(Math.max(timeoutSeconds, LEAST_OPEN_SECONDS));
    return new Promise((resolve) => {
      this.#onOpened = resolve;
    });
  }

  listen(listener: ContextListener): void {
    this.#listener = listener;
  }

  /** Takes a `replayMessage`. */
  replay(message: string): void {
    this.#socket.send(message);
    if (this.#unanswered++ === 0) this.#watch(this.#seconds);
  }

  /** Stops listening to the context, whose further replies are dropped. */
  release(): void {
    this.#watchdog.stop();
    this.#onOpened?.(undefined);
    this.#onOpened = this.#listener = undefined;
    this.#unanswered = 0;
  }

  /** Ends the connection. The page makes a new one as soon as it can, unless `code` tells it not to. */
  drop(interruption: Interruption, code?: number): void {
    if (!this.#isConnected) return;
    this.#isConnected = false;
    if (code) this.#socket.close(code);
    else this.#socket.terminate();
    this.#interrupt(interruption);
  }

  #interrupt(interruption: Interruption): void {
    const listener = this.#listener;
    this.release();
    listener?.onInterruption(interruption);
  }

  #watch(seconds: number): void {
    this.#watchdog.watch(seconds, () => this.drop({ detail: `no answer within ${seconds} s`, kind: "timeout" }));
  }

  #hear(text: string): void {
    const message = readMessage(text);
    if (!message) {
      this.drop({ detail: "the page sent a message that cannot be read" });
    } else if (message.type === "opened" || message.type === "refused") {
      if (message.id !== this.#contextId || !this.#onOpened) return;
      this.#watchdog.stop();
      this.#onOpened(message);
      this.#onOpened = undefined;
    } else if (message.type === "lost" && this.#listener) {
      this.#interrupt({ detail: "the WebGL context was lost", kind: "crash" });
    } else if (message.type === "reply" && this.#unanswered > 0) {
      if (--this.#unanswered > 0) this.#watch(this.#seconds);
      else this.#watchdog.stop();
      const { outputs, problems, seconds } = message;
      this.#listener?.onReply({ outputs, problems, seconds });
    }
  }
}
