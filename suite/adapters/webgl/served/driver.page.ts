// The script of the page that the `browser` target serves. A phone gets it over plain HTTP, so it must need no secure
// context.
import { messageOf } from "../../../user-error.js";
import type { CallList } from "../../adapter.js";
import { type ContextType, createContext } from "../canvas.js";
import { fromPageText, toPageText } from "../page-text.js";
import { Replayer } from "../replayer.js";
import { CLOSED, type FromPage, type ToPage } from "./messages.js";
import { showNotice, showProgress, showVerdict } from "./view.js";

const RETRY_MS = 1000;
const AWAKE_MS = 2000;
/** VENDOR, RENDERER and VERSION. */
const DRIVER_STRINGS: CallList = [0x1f00, 0x1f01, 0x1f02].map((name) => ["glGetString", name]);

const pageId = Math.random().toString(36).slice(2);
const turns = new MessageChannel();

let socket: WebSocket;
let replayer: Replayer | undefined;
let queue = Promise.resolve();
/** Rises when the work that is waiting becomes pointless. */
let epoch = 0;
let refusal: string | undefined;
let isOver = false;

function send(message: FromPage): void {
  if (socket.readyState === WebSocket.OPEN) socket.send(toPageText(message));
}

/** A timer would do, but a tab in the background gets only one a second. */
function nextTask(): Promise<unknown> {
  return new Promise((resolve) => {
    turns.port1.onmessage = resolve;
    turns.port2.postMessage(null);
  });
}

function enqueue(work: () => Promise<FromPage | undefined>): void {
  const own = epoch;
  queue = queue.then(async () => {
    const answer = own === epoch ? await work() : undefined;
    if (answer && own === epoch) send(answer);
  });
}

async function closeContext(): Promise<undefined> {
  await replayer?.close();
  replayer = undefined;
}

async function open(id: number, contextType: ContextType): Promise<FromPage> {
  await closeContext();
  try {
    replayer = await Replayer.open(() => createContext(contextType));
    const { outputs } = await replayer.replay(DRIVER_STRINGS);
    await requireLiveContext(replayer);
    refusal = undefined;
    const { userAgent } = navigator;
    return { type: "opened", id, missing: replayer.missing, driver: outputs.join(", "), userAgent };
  } catch (error) {
    refusal = messageOf(error);
    return { type: "refused", id, reason: refusal };
  }
}

/** A browser tells the page of a dead GPU process in a later task. Until then reads just give zeros. */
async function requireLiveContext(current: Replayer): Promise<void> {
  await nextTask();
  await nextTask();
  await current.throwIfLost();
}

async function replay(list: CallList): Promise<FromPage | undefined> {
  if (!replayer) return undefined;
  try {
    const reply = await replayer.replay(list);
    await requireLiveContext(replayer);
    return { type: "reply", ...reply };
  } catch {
    await closeContext();
    return { type: "lost" };
  }
}

function hear(message: ToPage): void {
  switch (message.type) {
    case "open":
      epoch++;
      enqueue(() => open(message.id, message.contextType));
      break;
    case "replay":
      enqueue(() => replay(message.list));
      break;
    case "progress":
      if (refusal === undefined) showProgress(message);
      break;
    case "verdict":
      isOver = true;
      showVerdict(message);
      break;
  }
}

function explainClose(code: number): void {
  if (code === CLOSED.otherDriver) {
    showNotice(
      "This is not the driver under test",
      "The run began on another browser or GL driver. Open this address there. If it was this browser, restart it.",
    );
  } else if (code === CLOSED.busy) {
    showNotice("Another page is running the tests", "This one takes over if that one is closed.");
  } else if (refusal !== undefined) {
    showNotice("The browser gives no WebGL context", "Reload this page, or restart the browser.", refusal);
  } else {
    showNotice(
      "No connection to texproof",
      "This page keeps trying. If texproof has ended, its terminal has the verdict.",
    );
  }
}

function connect(): void {
  socket = new WebSocket(`${location.origin.replace("http", "ws")}${location.pathname}?${pageId}`);
  socket.onmessage = ({ data }) => hear(fromPageText<ToPage>(data));
  socket.onclose = ({ code }) => {
    epoch++;
    enqueue(closeContext);
    if (isOver) return;
    explainClose(code);
    if (code !== CLOSED.otherDriver) setTimeout(connect, RETRY_MS);
  };
}

addEventListener("pagehide", () => socket.close(CLOSED.byUser));
setInterval(() => send({ type: "awake" }), AWAKE_MS);
showNotice("Connecting to texproof", "");
connect();
