import type { Api } from "../../../oracle/gl/apis.js";
import { WINDOW_SIZE } from "../adapter.js";
import { CONTEXT_ATTRIBUTES, type Context } from "./context.js";

export type ContextType = "webgl" | "webgl2";

export function contextTypeOf(api: Api): ContextType {
  return api.version >= 30 ? "webgl2" : "webgl";
}

/** For code that runs in a page. */
export async function createContext(type: ContextType): Promise<Context> {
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
