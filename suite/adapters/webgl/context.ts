import type { AdapterOptions } from "../adapter.js";
import { ApiRefused } from "../api-refused.js";

/** A WebGL context, or part of one. Any method may be absent, throw or return a promise. */
export type Context = Readonly<Record<string, unknown>>;

/** Gives a new context at each call, where it can. */
export type CreateContext = () => Promise<Context>;

/** Nothing but texturing may change a pixel between the shader and `readPixels`. */
export const CONTEXT_ATTRIBUTES: WebGLContextAttributes = {
  alpha: true,
  antialias: false,
  premultipliedAlpha: false,
  preserveDrawingBuffer: true,
};

/** Matches the extensions that bear on textures, colour buffers or lookups in shaders. */
const RELEVANT_EXTENSION = /textur|color_buffer|sRGB|standard_derivatives|_render_/;

export function requireWebGl({ target, api }: AdapterOptions): void {
  if (api.family !== "webgl") {
    throw new ApiRefused(`The ${target} target has no ${api.name}. Use --api webgl-1 or --api webgl-2.`);
  }
}

export function hasMethod(context: Context, method: string): boolean {
  return typeof context[method] === "function";
}

export function invoke(context: Context, method: string, args: readonly unknown[]): unknown {
  return (context[method] as (...args: unknown[]) => unknown).apply(context, args as unknown[]);
}

/** For calls that no case asked for: a method that is absent or throws gives undefined, and is no finding. */
export async function attempt(context: Context, method: string, ...args: unknown[]): Promise<unknown> {
  try {
    return await invoke(context, method, args);
  } catch {
    return undefined;
  }
}

/** WebGL keeps an extension off until it is asked for. Returns the names of those that are now on. */
export async function enableExtensions(context: Context): Promise<string[]> {
  const supported = await attempt(context, "getSupportedExtensions");
  const enabled: string[] = [];
  for (const name of Array.isArray(supported) ? supported : []) {
    if (RELEVANT_EXTENSION.test(name) && (await attempt(context, "getExtension", name))) enabled.push(name);
  }
  return enabled;
}

/** Browsers allow about 16 live contexts, and the garbage collector frees them too late. */
export async function release(context: Context): Promise<void> {
  const extension = await attempt(context, "getExtension", "WEBGL_lose_context");
  if (extension) await attempt(extension as Context, "loseContext");
  await attempt(context, "destroy");
}
