import { type CallList, type Reply, WINDOW_SIZE } from "../adapter.js";
import { CONTEXT_ATTRIBUTES, type Context } from "./context.js";
import { fromPageText, toPageText } from "./page-text.js";
import { Replayer } from "./replayer.js";

export type ContextType = "webgl" | "webgl2";

/** What the page offers to Node. */
export interface PageHost {
  /** Makes the first context, and gives the GL functions that it lacks. */
  open(type: ContextType): Promise<string[]>;
  /** Takes call lists and gives replies, both as page text. */
  replay(batch: string): Promise<string>;
  renew(): Promise<void>;
}

declare global {
  var texproofHost: PageHost;
}

async function createContext(type: ContextType): Promise<Context> {
  const canvas = document.createElement("canvas");
  canvas.width = canvas.height = WINDOW_SIZE;
  let reason = "the browser gives no reason";
  canvas.addEventListener("webglcontextcreationerror", (event) => {
    reason = (event as WebGLContextEvent).statusMessage || reason;
  });
  const context = canvas.getContext(type, CONTEXT_ATTRIBUTES);
  if (!context) throw new Error(reason);
  return context as unknown as Context;
}

let replayer: Replayer;

globalThis.texproofHost = {
  async open(type) {
    replayer = await Replayer.open(() => createContext(type));
    return replayer.missing;
  },

  async replay(batch) {
    const replies: Reply[] = [];
    for (const list of fromPageText<CallList[]>(batch)) replies.push(await replayer.replay(list));
    // A browser tells the page of a dead GPU process in a later task. Until then reads just give zeros.
    await new Promise((resolve) => setTimeout(resolve));
    await replayer.throwIfLost();
    return toPageText(replies);
  },

  async renew() {
    replayer = (await replayer.renewed()) ?? replayer;
  },
};
