import type { Api } from "../../../oracle/gl/apis.js";
import { UserError } from "../../user-error.js";
import type { OpenAdapter } from "../adapter.js";
import { ApiRefused } from "../api-refused.js";
import { contextAttributes, plainContextWillDo } from "./arb-create-context.js";
import type { Pointer } from "./ffi.js";
import { openHiddenWindow } from "./hidden-window.js";
import { nativeAdapter, OTHER_API_ADVICE, refuseWebGl } from "./native-adapter.js";
import { loadWgl, type Wgl } from "./wgl-library.js";

const PFD = { DOUBLEBUFFER: 0x1, DRAW_TO_WINDOW: 0x4, SUPPORT_OPENGL: 0x20 } as const;

/** A PIXELFORMATDESCRIPTOR for RGBA8. It has a back buffer, since a hidden window owns no pixel of the front one. */
function wantedFormat(): Buffer {
  const format = Buffer.alloc(40);
  format.writeUInt16LE(format.length, 0); // nSize
  format.writeUInt16LE(1, 2); // nVersion
  format.writeUInt32LE(PFD.DOUBLEBUFFER | PFD.DRAW_TO_WINDOW | PFD.SUPPORT_OPENGL, 4); // dwFlags
  format.writeUInt8(32, 9); // cColorBits
  format.writeUInt8(8, 16); // cAlphaBits
  return format;
}

/** A context of whatever version the driver likes, now current. WGL's extensions cannot be found without one. */
function enterPlainContext(wgl: Wgl, device: bigint): bigint {
  const context = wgl.createContext(device);
  if (!context) throw new UserError("wglCreateContext failed. Install a graphics driver, or name one with --library.");
  if (!wgl.makeCurrent(device, context)) throw new UserError("wglMakeCurrent failed for a hidden window.");
  return context;
}

/** Below 3.2 a driver that has no ES ignores the profile that asks for it, and would give desktop GL. */
function offersEs(wgl: Wgl, device: bigint): boolean {
  const extensions = wgl.extension<string | null>("wglGetExtensionsStringARB", "str", ["void *"])?.(device);
  return /\bWGL_EXT_create_context_es2?_profile\b/.test(extensions ?? "");
}

/** A context of this API, or why there is none. Another must be current. */
function versionedContext(wgl: Wgl, device: bigint, api: Api): bigint | string {
  const create = wgl.extension<Pointer>("wglCreateContextAttribsARB", "void *", ["void *", "void *", "void *"]);
  if (!create) return "core and ES contexts need WGL_ARB_create_context, which the driver lacks";
  if (api.family === "es" && !offersEs(wgl, device)) return "the driver lacks WGL_EXT_create_context_es_profile";
  return create(device, null, contextAttributes(api)) ?? "wglCreateContextAttribsARB refused the context";
}

export const openWgl: OpenAdapter = async ({ api, library }) => {
  refuseWebGl(api);
  if (process.platform !== "win32") throw new UserError("WGL is Windows's own. Here, try --target egl or glx.");
  const wgl = loadWgl(library);
  const device = openHiddenWindow();
  // A library that draws into memory may know nothing of pixel formats, so only wglCreateContext can refuse.
  const format = wantedFormat();
  wgl.setPixelFormat(device, wgl.choosePixelFormat(device, format), format);
  let context: Pointer = null;

  function destroyContext(): void {
    wgl.makeCurrent(device, null);
    wgl.deleteContext?.(context);
  }

  return nativeAdapter(api, {
    lookUp: wgl.lookUp,
    createContext() {
      context = enterPlainContext(wgl, device);
      const versioned = versionedContext(wgl, device, api);
      if (typeof versioned === "string") {
        if (plainContextWillDo(api)) return;
        throw new ApiRefused(`${versioned}. ${OTHER_API_ADVICE}`);
      }
      destroyContext();
      context = versioned;
      if (!wgl.makeCurrent(device, context)) throw new ApiRefused(`wglMakeCurrent failed. ${OTHER_API_ADVICE}`);
    },
    destroyContext,
  });
};
