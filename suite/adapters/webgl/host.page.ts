import type { CallList, Reply } from "../adapter.js";
import { type ContextType, createContext } from "./canvas.js";
import { fromPageText, toPageText } from "./page-text.js";
import { Replayer } from "./replayer.js";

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
