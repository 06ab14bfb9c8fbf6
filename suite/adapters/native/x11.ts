import koffi from "koffi";
import { UserError } from "../../user-error.js";
import { WINDOW_SIZE } from "../adapter.js";
import { type Pointer, SharedLibrary } from "./ffi.js";

/** A resource id; 0 is none. */
export type Xid = number | bigint;

export interface XDisplay {
  readonly pointer: bigint;
  readonly screen: number;
  /** What `action` gives, or undefined if it gives nothing or the server answers it with an error. */
  attempt<Result>(action: () => Result): NonNullable<Result> | undefined;
  /** A mapped window for an `XVisualInfo *`. */
  createWindow(visualInfo: bigint): Xid;
}

const LIBRARY_NAMES = ["libX11.so.6", "libX11.so", "libX11.6.dylib", "/opt/X11/lib/libX11.6.dylib"];
const XVFB_ADVICE =
  'Run under Xvfb: xvfb-run -a -s "-screen 0 640x480x24" npx texproof run --target glx (Debian and Ubuntu: xvfb xauth).';

const RESET_RETRIES = 10;
const RESET_MILLISECONDS = 100;

const INPUT_OUTPUT = 1;
const ALLOC_NONE = 0;
const CW_BORDER_PIXEL = 1 << 3;
const CW_OVERRIDE_REDIRECT = 1 << 9;
const CW_COLORMAP = 1 << 13;

/** The leading members of XVisualInfo. */
const VISUAL_INFO = koffi.struct({ visual: "void *", visualId: "ulong", screen: "int", depth: "int" });

const WINDOW_ATTRIBUTES = koffi.struct({
  backgroundPixmap: "ulong",
  backgroundPixel: "ulong",
  borderPixmap: "ulong",
  borderPixel: "ulong",
  bitGravity: "int",
  windowGravity: "int",
  backingStore: "int",
  backingPlanes: "ulong",
  backingPixel: "ulong",
  saveUnder: "int",
  eventMask: "long",
  doNotPropagateMask: "long",
  overrideRedirect: "int",
  colormap: "ulong",
  cursor: "ulong",
});

function createWindow(xlib: SharedLibrary, display: bigint, visualInfo: bigint): Xid {
  const { visual, screen, depth } = koffi.decode(visualInfo, VISUAL_INFO);
  const root = xlib.required<Xid>("XRootWindow", "ulong", ["void *", "int"])(display, screen);
  const createColormap = xlib.required<Xid>("XCreateColormap", "ulong", ["void *", "ulong", "void *", "int"]);
  const attributes = new Uint8Array(WINDOW_ATTRIBUTES.size);
  koffi.encode(attributes, WINDOW_ATTRIBUTES, {
    ...koffi.decode(attributes, WINDOW_ATTRIBUTES),
    colormap: createColormap(display, root, visual, ALLOC_NONE),
    // Keeps a window manager from resizing the window or delaying its mapping.
    overrideRedirect: 1,
  });
  const types = ["void *", "ulong", ...Array(7).fill("int"), "void *", "ulong", "void *"];
  const placeAndBorder = [0, 0, WINDOW_SIZE, WINDOW_SIZE, 0];
  const mask = CW_BORDER_PIXEL | CW_OVERRIDE_REDIRECT | CW_COLORMAP;
  const create = xlib.required<Xid>("XCreateWindow", "ulong", types);
  const window = create(display, root, ...placeAndBorder, depth, INPUT_OUTPUT, visual, mask, attributes);
  xlib.required("XMapWindow", "int", ["void *", "ulong"])(display, window);
  return window;
}

/** An X server without -noreset resets when its last client leaves, and drops whoever is connecting just then. */
export function acrossServerReset<Result>(connect: () => Result): Result {
  let result = connect();
  for (let retries = 0; !result && process.env.DISPLAY && retries < RESET_RETRIES; retries++) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RESET_MILLISECONDS);
    result = connect();
  }
  return result;
}

export function openXDisplay(): XDisplay {
  // Global, because some GL libraries leave linking Xlib to the program.
  const xlib = SharedLibrary.load(LIBRARY_NAMES, "Install Xlib (Debian and Ubuntu: libx11-6).", { global: true });
  const open = xlib.required<Pointer>("XOpenDisplay", "void *", ["str"]);
  const pointer = acrossServerReset(() => open(null));
  if (!pointer) {
    const { DISPLAY } = process.env;
    throw new UserError(`${DISPLAY ? `cannot open the X display "${DISPLAY}"` : "DISPLAY is not set"}. ${XVFB_ADVICE}`);
  }

  // Xlib's own handler ends the process, and GLX refuses a version or a pbuffer with an X error.
  let errors = 0;
  const handler = koffi.register(() => ++errors, koffi.pointer(koffi.proto("int", ["void *", "void *"])));
  xlib.required("XSetErrorHandler", "void *", ["void *"])(handler);
  const sync = xlib.required("XSync", "int", ["void *", "int"]);

  return {
    pointer,
    screen: xlib.required<number>("XDefaultScreen", "int", ["void *"])(pointer),
    attempt(action) {
      const before = errors;
      const result = action();
      sync(pointer, 0);
      return errors === before && result ? result : undefined;
    },
    createWindow: (visualInfo) => createWindow(xlib, pointer, visualInfo),
  };
}
