import { messageOf, UserError } from "../../user-error.js";
import { type CallList, type OpenAdapter, type Reply, WINDOW_SIZE } from "../adapter.js";
import { ApiRefused } from "../api-refused.js";
import { importUserModule } from "../user-module.js";
import { type Context, requireWebGl } from "./context.js";
import { Replayer } from "./replayer.js";

/** What a module's default export is passed. */
export interface ContextRequest {
  /** `webgl-1` or `webgl-2`. */
  readonly api: string;
  readonly width: number;
  readonly height: number;
}

type ContextFactory = (request: ContextRequest) => unknown;

async function loadFactory(file: string): Promise<ContextFactory> {
  const exports = await importUserModule(file);
  // CommonJS that was compiled from an ES module keeps its default export one level down.
  const factory = [exports.default, Object(exports.default).default].find(
    (candidate) => typeof candidate === "function",
  );
  if (!factory) throw new UserError(`The default export of ${file} must be a function that returns a WebGL context.`);
  return factory;
}

export const openModule: OpenAdapter = async (options) => {
  const { module: file, api } = options;
  if (!file) throw new UserError("The module target needs --module PATH, a JavaScript file.");
  requireWebGl(options);
  const factory = await loadFactory(file);

  async function create(): Promise<Context> {
    const context = await factory({ api: api.name, width: WINDOW_SIZE, height: WINDOW_SIZE });
    if (typeof context !== "object" || !context) throw new Error(`its default export returned ${String(context)}`);
    return context as Context;
  }

  let replayer = await Replayer.open(create).catch((error) => {
    throw new ApiRefused(`${file} gives no ${api.name} context: ${messageOf(error)}`);
  });

  return {
    missing: replayer.missing,
    streams: true,
    async *replay(batch: readonly CallList[]): AsyncIterable<Reply> {
      for (const list of batch) yield await replayer.replay(list);
    },
    async renew(): Promise<boolean> {
      // A module that has only one context to give either refuses a second or returns the first again.
      const next = await replayer.renewed().catch(() => undefined);
      replayer = next ?? replayer;
      return next !== undefined;
    },
    close: () => replayer.close(),
  };
};
