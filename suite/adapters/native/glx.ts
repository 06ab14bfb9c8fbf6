import type { Api } from "../../../oracle/gl/apis.js";
import { UserError } from "../../user-error.js";
import { type OpenAdapter, WINDOW_SIZE } from "../adapter.js";
import { ApiRefused } from "../api-refused.js";
import { contextAttributes, plainContextWillDo } from "./arb-create-context.js";
import { type Pointer, pointersAt } from "./ffi.js";
import { bindGlx, type Glx, loadGlxLibrary } from "./glx-library.js";
import { COLOUR_DEPTHS, nativeAdapter, OTHER_API_ADVICE, refuseWebGl } from "./native-adapter.js";
import { openXDisplay, type XDisplay, type Xid } from "./x11.js";

const GLX = {
  WINDOW_BIT: 0x1,
  PBUFFER_BIT: 0x4,
  RGBA: 4,
  DOUBLEBUFFER: 5,
  RED_SIZE: 8,
  GREEN_SIZE: 9,
  BLUE_SIZE: 10,
  ALPHA_SIZE: 11,
  DRAWABLE_TYPE: 0x8010,
  RGBA_TYPE: 0x8014,
  PBUFFER_HEIGHT: 0x8040,
  PBUFFER_WIDTH: 0x8041,
} as const;

const DIRECT = 1;
const CHANNELS = [GLX.RED_SIZE, GLX.GREEN_SIZE, GLX.BLUE_SIZE, GLX.ALPHA_SIZE];

const attributes = (...values: number[]): Int32Array => Int32Array.of(...values, 0);
const colour = (bits: readonly number[]): number[] => CHANNELS.flatMap((channel, index) => [channel, bits[index]]);

interface Connection {
  readonly glx: Glx;
  readonly x: XDisplay;
  readonly api: Api;
}

/** Something to draw on, with the calls of the GLX version that made it. */
interface Surface {
  createContext(): bigint | undefined;
  /** Null releases the current context. */
  makeCurrent(context: Pointer): unknown;
}

function chooseConfig({ glx, x }: Connection, wanted: number[]): bigint | undefined {
  const size = (config: bigint, channel: number): number => {
    const value = new Int32Array(1);
    glx.getFBConfigAttrib(config, channel, value);
    return value[0];
  };
  for (const bits of COLOUR_DEPTHS) {
    const count = new Int32Array(1);
    const list = x.attempt(() => glx.chooseFBConfig(x.screen, attributes(...wanted, ...colour(bits)), count));
    const configs = list ? pointersAt(list, count[0]) : [];
    // Sizes are minimums and deeper colour sorts first. Among equals, single-sampled comes first.
    const exact = configs.find((config) => CHANNELS.every((channel, index) => size(config, channel) === bits[index]));
    if (configs.length > 0) return exact ?? configs[0];
  }
  return undefined;
}

function configSurface({ glx, x, api }: Connection, config: bigint, drawable: Xid): Surface {
  const plain = (): Pointer | undefined => glx.createNewContext(config, GLX.RGBA_TYPE, null, DIRECT);
  return {
    createContext: () =>
      x.attempt(() => glx.createContextAttribs(config, null, DIRECT, contextAttributes(api))) ??
      (plainContextWillDo(api) ? x.attempt(plain) : undefined),
    makeCurrent(context) {
      const target = context ? drawable : 0;
      return glx.makeContextCurrent(target, target, context) ?? glx.makeCurrent(target, context);
    },
  };
}

function pbuffer(connection: Connection): Surface | undefined {
  const { glx, x } = connection;
  const config = chooseConfig(connection, [GLX.DRAWABLE_TYPE, GLX.PBUFFER_BIT]);
  if (!config) return undefined;
  const size = attributes(GLX.PBUFFER_WIDTH, WINDOW_SIZE, GLX.PBUFFER_HEIGHT, WINDOW_SIZE);
  const drawable = x.attempt(() => glx.createPbuffer(config, size));
  // An id has 32 bits. A translation layer may give an address instead, and crash when it has cut that to an int.
  return drawable && drawable < 2 ** 32 ? configSurface(connection, config, drawable) : undefined;
}

// Windows are double-buffered where possible: the pixels of a front buffer are lost under another window.

function configWindow(connection: Connection): Surface | undefined {
  const { glx, x } = connection;
  const wanted = [GLX.DRAWABLE_TYPE, GLX.WINDOW_BIT];
  const config = chooseConfig(connection, [...wanted, GLX.DOUBLEBUFFER, 1]) ?? chooseConfig(connection, wanted);
  const visual = config && x.attempt(() => glx.getVisualFromFBConfig(config));
  const window = visual && x.attempt(() => x.createWindow(visual));
  if (!config || !window) return undefined;
  return configSurface(connection, config, x.attempt(() => glx.createWindow(config, window, null)) ?? window);
}

function visualWindow({ glx, x, api }: Connection): Surface | undefined {
  if (!plainContextWillDo(api)) return undefined;
  const requests = [[GLX.DOUBLEBUFFER], []].flatMap((buffering) =>
    COLOUR_DEPTHS.map((bits) => attributes(GLX.RGBA, ...buffering, ...colour(bits))),
  );
  let visual: bigint | undefined;
  for (const request of requests) visual ??= x.attempt(() => glx.chooseVisual(x.screen, request));
  const window = x.attempt(() => visual && x.createWindow(visual));
  if (!window) return undefined;
  return {
    createContext: () => x.attempt(() => glx.createContext(visual, null, DIRECT)),
    makeCurrent: (context) => glx.makeCurrent(context ? window : 0, context),
  };
}

/** Each way to a current context, best first. */
const ROUTES: Record<string, (connection: Connection) => Surface | undefined> = {
  "GLX 1.3 pbuffer": pbuffer,
  "GLX 1.3 window": configWindow,
  "GLX 1.2 window": visualWindow,
};

/** The context, now current, or the step that failed. */
function enter({ glx, x }: Connection, surface: Surface): bigint | string {
  const context = surface.createContext();
  if (!context) return "context refused";
  if (x.attempt(() => surface.makeCurrent(context))) return context;
  glx.destroyContext(context);
  return "could not be made current";
}

function firstRoute(connection: Connection): { surface: Surface; context: bigint } {
  const failures: string[] = [];
  for (const [name, route] of Object.entries(ROUTES)) {
    const surface = route(connection);
    const context = surface ? enter(connection, surface) : "not offered";
    if (surface && typeof context === "bigint") return { surface, context };
    failures.push(`${name}: ${context}`);
  }
  const hint = plainContextWillDo(connection.api) ? "" : " Core and ES contexts need GLX_ARB_create_context.";
  throw new ApiRefused(`${failures.join("; ")}.${hint} ${OTHER_API_ADVICE}`);
}

export const openGlx: OpenAdapter = async ({ api, library }) => {
  refuseWebGl(api);
  const gl = loadGlxLibrary(library);
  if (!gl.address("glXChooseVisual") && !gl.address("glXChooseFBConfig")) {
    throw new UserError(`${gl.name} exports neither glXChooseVisual nor glXChooseFBConfig. Try --target library.`);
  }
  const x = openXDisplay();
  const connection = { glx: bindGlx(gl, x), x, api };
  let current: { surface: Surface; context: bigint } | undefined;

  return nativeAdapter(api, {
    lookUp: connection.glx.lookUp,
    createContext() {
      if (!current) {
        current = firstRoute(connection);
        return;
      }
      const context = enter(connection, current.surface);
      if (typeof context === "string") throw new UserError(`a second GLX context failed: ${context}.`);
      current.context = context;
    },
    destroyContext() {
      current?.surface.makeCurrent(null);
      connection.glx.destroyContext(current?.context);
    },
  });
};
