import { type Api, apiNamed } from "../../../oracle/gl/apis.js";
import { UserError } from "../../user-error.js";
import { type OpenAdapter, WINDOW_SIZE } from "../adapter.js";
import { ApiRefused } from "../api-refused.js";
import { displayAdvice, initializedDisplays } from "./egl-displays.js";
import { type Egl, loadEgl } from "./egl-library.js";
import { type Pointer, pointerList } from "./ffi.js";
import {
  COLOUR_DEPTHS,
  hasProfile,
  majorAndMinor,
  nativeAdapter,
  OTHER_API_ADVICE,
  refuseWebGl,
  type WindowSystem,
} from "./native-adapter.js";

const EGL = {
  PBUFFER_BIT: 0x1,
  OPENGL_ES_BIT: 0x1,
  OPENGL_ES2_BIT: 0x4,
  OPENGL_BIT: 0x8,
  CORE_PROFILE_BIT: 0x1,
  COMPATIBILITY_PROFILE_BIT: 0x2,
  SUCCESS: 0x3000,
  ALPHA_SIZE: 0x3021,
  BLUE_SIZE: 0x3022,
  GREEN_SIZE: 0x3023,
  RED_SIZE: 0x3024,
  SURFACE_TYPE: 0x3033,
  NONE: 0x3038,
  RENDERABLE_TYPE: 0x3040,
  HEIGHT: 0x3056,
  WIDTH: 0x3057,
  CONTEXT_MAJOR_VERSION: 0x3098,
  OPENGL_ES_API: 0x30a0,
  OPENGL_API: 0x30a2,
  CONTEXT_MINOR_VERSION: 0x30fb,
  CONTEXT_PROFILE_MASK: 0x30fd,
} as const;

/** In order of value, from `EGL.SUCCESS`. */
const ERROR_NAMES = (
  "SUCCESS NOT_INITIALIZED BAD_ACCESS BAD_ALLOC BAD_ATTRIBUTE BAD_CONFIG BAD_CONTEXT BAD_CURRENT_SURFACE " +
  "BAD_DISPLAY BAD_MATCH BAD_NATIVE_PIXMAP BAD_NATIVE_WINDOW BAD_PARAMETER BAD_SURFACE CONTEXT_LOST"
).split(" ");

const attributes = (...pairs: number[]): Int32Array => Int32Array.of(...pairs, EGL.NONE);

function failure(egl: Egl, call: string, advice = OTHER_API_ADVICE): string {
  const name = ERROR_NAMES[(egl.getError?.() ?? 0) - EGL.SUCCESS];
  return `${call} failed${name ? ` with EGL_${name}` : ""}. ${advice}`;
}

/** RGBA8 if there is one, else the deepest colour on offer. */
function chooseConfig(egl: Egl, display: bigint, api: Api): bigint {
  const renderable = api.family === "gl" ? EGL.OPENGL_BIT : api.legacy ? EGL.OPENGL_ES_BIT : EGL.OPENGL_ES2_BIT;
  const channels = [EGL.RED_SIZE, EGL.GREEN_SIZE, EGL.BLUE_SIZE, EGL.ALPHA_SIZE];
  const size = (config: bigint, channel: number): number => {
    const value = new Int32Array(1);
    egl.getConfigAttrib?.(display, config, channel, value);
    return value[0];
  };
  for (const bits of COLOUR_DEPTHS) {
    const colour = channels.flatMap((channel, index) => [channel, bits[index]]);
    const wanted = attributes(EGL.SURFACE_TYPE, EGL.PBUFFER_BIT, EGL.RENDERABLE_TYPE, renderable, ...colour);
    const configs = pointerList((room, capacity, count) => egl.chooseConfig(display, wanted, room, capacity, count));
    // Sizes are minimums and deeper colour sorts first. Among equals, single-sampled comes first.
    const exact = configs.find((config) => channels.every((channel, index) => size(config, channel) === bits[index]));
    if (configs.length > 0) return exact ?? configs[0];
  }
  throw new ApiRefused(`the driver has no pbuffer configuration for this API. ${OTHER_API_ADVICE}`);
}

/** The precise request, then what EGL 1.4 without EGL_KHR_create_context understands. */
function contextRequests(api: Api): Int32Array[] {
  const [major, minor] = majorAndMinor(api);
  const version = [EGL.CONTEXT_MAJOR_VERSION, major, EGL.CONTEXT_MINOR_VERSION, minor];
  if (api.family === "es") return [attributes(...version), attributes(EGL.CONTEXT_MAJOR_VERSION, major)];
  if (!hasProfile(api)) return [attributes(...version), attributes()];
  const profile = api.legacy ? EGL.COMPATIBILITY_PROFILE_BIT : EGL.CORE_PROFILE_BIT;
  return [attributes(...version, EGL.CONTEXT_PROFILE_MASK, profile)];
}

/** Throws when the display has no configuration for the API. */
function windowSystem(egl: Egl, display: bigint, api: Api): WindowSystem {
  // ES is bound from the start, so a library without eglBindAPI can offer only that.
  const bound = egl.bindApi?.(api.family === "gl" ? EGL.OPENGL_API : EGL.OPENGL_ES_API) ?? api.family === "es";
  if (!bound) throw new ApiRefused(failure(egl, "eglBindAPI"));
  const config = chooseConfig(egl, display, api);
  let context: Pointer = null;
  let surface: Pointer = null;

  return {
    lookUp: egl.lookUp,
    createContext() {
      for (const request of contextRequests(api)) context ??= egl.createContext(display, config, null, request);
      if (!context) throw new ApiRefused(failure(egl, "eglCreateContext"));
      surface = egl.createPbufferSurface(display, config, attributes(EGL.WIDTH, WINDOW_SIZE, EGL.HEIGHT, WINDOW_SIZE));
      if (!surface) throw new UserError(failure(egl, "eglCreatePbufferSurface", "texproof draws into a pbuffer."));
      if (!egl.makeCurrent(display, surface, surface, context)) throw new ApiRefused(failure(egl, "eglMakeCurrent"));
    },
    destroyContext() {
      egl.makeCurrent(display, null, null, null);
      egl.destroyContext?.(display, context);
      egl.destroySurface?.(display, surface);
      context = null;
    },
    close: () => egl.terminate?.(display),
  };
}

const OLDEST_APIS = ["es-2.0", "gl-1.1", "es-1.1"].map(apiNamed);

function givesAnyContext(egl: Egl, display: bigint): boolean {
  return OLDEST_APIS.some((api) => {
    try {
      windowSystem(egl, display, api).createContext();
      return true;
    } catch {
      return false;
    }
  });
}

/**
 * The driver is the first display that gives a context of any API. If the choice went by the API asked for, a GPU that
 * lacks the API would be passed over for a software device, and nobody would have asked for that.
 */
export const openEgl: OpenAdapter = async ({ api, library }) => {
  refuseWebGl(api);
  const egl = loadEgl(library, api);
  let refusal: UserError | undefined;
  for (const display of initializedDisplays(egl)) {
    try {
      return nativeAdapter(api, windowSystem(egl, display, api));
    } catch (error) {
      if (!(error instanceof UserError) || givesAnyContext(egl, display)) throw error;
      refusal ??= error;
      egl.terminate?.(display);
    }
  }
  throw refusal ?? new UserError(failure(egl, "eglInitialize", displayAdvice()));
};
