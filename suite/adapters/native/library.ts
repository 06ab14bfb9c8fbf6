import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { UserError } from "../../user-error.js";
import { type OpenAdapter, WINDOW_SIZE } from "../adapter.js";
import { GL_FUNCTIONS } from "../gl-functions.js";
import { checkOfferedVersion, contextRequest, refusal, VERSION_QUERY } from "../hooks.js";
import { type NativeFunction, SharedLibrary } from "./ffi.js";
import { nativeReplayer, type ReplayOptions } from "./replay.js";

const RGBA = 0x1908;
const UNSIGNED_BYTE = 0x1401;
const RECIPE = "See docs/adapters/embedded.md.";

function loadLibrary(path: string | undefined): SharedLibrary {
  if (!path) throw new UserError(`--target library needs --library PATH. ${RECIPE}`);
  // The system's loader does not look in the current folder for a bare file name.
  const name = existsSync(path) ? resolve(path) : path;
  return SharedLibrary.load([name], "Check the path, and that the loader can find the libraries that it links.");
}

/** As the C host does: the hook serves what it promises to, and anything else is the GL's own to read. */
function readPixelsThrough(hook: NativeFunction, ownReadPixels: unknown): ReplayOptions["readPixels"] {
  const own = nativeReplayer((name) => (name === "glReadPixels" ? ownReadPixels : null));
  return (x, y, width, height, format, type, out) => {
    const inWindow = x >= 0 && y >= 0 && width > 0 && height > 0 && Math.max(x + width, y + height) <= WINDOW_SIZE;
    if (format === RGBA && type === UNSIGNED_BYTE && inWindow && width * height * 4 <= out.length) {
      hook(x, y, width, height, out);
      return;
    }
    const [pixels] = own.replay([["glReadPixels", x, y, width, height, format, type, out.length]]).outputs;
    if (!(pixels instanceof Uint8Array)) throw new Error("texproof_read_frame reads only RGBA bytes from the window");
    out.set(pixels);
  };
}

export const openLibrary: OpenAdapter = async ({ api, library: path }) => {
  const request = contextRequest(api);
  const library = loadLibrary(path);
  const create = library.optional<string | null>("texproof_create_context", "str", Array(5).fill("int"));
  const destroy = library.optional("texproof_destroy_context", "void", []);
  const lookUpHook = library.optional("texproof_look_up", "void *", ["str"]);
  const readFrame = library.optional("texproof_read_frame", "void", ["int", "int", "int", "int", "void *"]);
  if (!create) {
    throw new UserError(
      `${library.name} does not export texproof_create_context. Define it as host/texproof.h declares it, ` +
        `there or in a small library that links this one. ${RECIPE}`,
    );
  }

  const createContext = (): void => {
    const reason = create(...request);
    if (reason !== null) throw refusal(reason);
  };
  const lookUp = (name: string): unknown => lookUpHook?.(name) || library.address(name);

  createContext();
  if (!Object.keys(GL_FUNCTIONS).some(lookUp)) {
    throw new UserError(
      `${library.name} has no GL functions. Export them, link their library with -Wl,--no-as-needed, ` +
        `or define texproof_look_up. ${RECIPE}`,
    );
  }
  const readPixels = readFrame && readPixelsThrough(readFrame, lookUp("glReadPixels"));
  const replayer = nativeReplayer(lookUp, { readPixels });
  checkOfferedVersion(api, replayer.replay(VERSION_QUERY));

  return {
    missing: replayer.missing,
    streams: true,
    async *replay(batch) {
      for (const list of batch) yield replayer.replay(list);
    },
    async renew() {
      if (!destroy) return false;
      destroy();
      createContext();
      replayer.forget();
      return true;
    },
    async close() {
      destroy?.();
    },
  };
};
