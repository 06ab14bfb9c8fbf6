import koffi from "koffi";
import { UserError } from "../../user-error.js";
import { WINDOW_SIZE } from "../adapter.js";
import { type Pointer, type SharedLibrary, windowsLibrary } from "./ffi.js";

const CLASS_NAME = "texproof";
const CS_OWNDC = 0x20;
/** WS_POPUP has no frame, so all of the window is drawn on. GL needs WS_CLIPSIBLINGS and WS_CLIPCHILDREN. */
const STYLE = 0x8600_0000;
const PM_REMOVE = 1;
const MESSAGE_BYTES = 64;
const PUMP_MILLISECONDS = 200;

const pointer = "void *";

const WNDCLASSW = koffi.struct({
  style: "uint32",
  procedure: pointer,
  classExtra: "int",
  windowExtra: "int",
  instance: pointer,
  icon: pointer,
  cursor: pointer,
  background: pointer,
  menuName: "str16",
  className: "str16",
});

/** A program that sends a message to every window waits until each has answered. */
function keepAnswering(user: SharedLibrary): void {
  const peek = user.required("PeekMessageW", "int", [pointer, pointer, "uint32", "uint32", "uint32"]);
  const dispatch = user.required("DispatchMessageW", "intptr_t", [pointer]);
  const message = new Uint8Array(MESSAGE_BYTES);
  setInterval(() => {
    while (peek(message, null, 0, 0, PM_REMOVE)) dispatch(message);
  }, PUMP_MILLISECONDS).unref();
}

/** The device context of a window that is never shown, and lasts as long as the process. */
export function openHiddenWindow(): bigint {
  const user = windowsLibrary("user32.dll");
  const instance = windowsLibrary("kernel32.dll").required<Pointer>("GetModuleHandleW", pointer, [pointer])(null);
  const register = user.required("RegisterClassW", "uint16", [koffi.pointer(WNDCLASSW)]);
  const [place, relatives] = [Array(4).fill("int"), Array(4).fill(pointer)];
  const create = user.required("CreateWindowExW", pointer, [
    "uint32",
    "str16",
    "str16",
    "uint32",
    ...place,
    ...relatives,
  ]);

  register({ style: CS_OWNDC, procedure: user.address("DefWindowProcW"), instance, className: CLASS_NAME });
  const window = create(0, CLASS_NAME, CLASS_NAME, STYLE, 0, 0, WINDOW_SIZE, WINDOW_SIZE, null, null, instance, null);
  const device = window ? user.required<Pointer>("GetDC", pointer, [pointer])(window) : null;
  if (!device) throw new UserError("cannot make a window. WGL needs a desktop, and under Wine an X display.");
  keepAnswering(user);
  return device;
}
