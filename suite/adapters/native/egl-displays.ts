import { UserError } from "../../user-error.js";
import type { Egl } from "./egl-library.js";
import { type Pointer, pointerList } from "./ffi.js";
import { acrossServerReset } from "./x11.js";

const EGL = { EXTENSIONS: 0x3055, PLATFORM_DEVICE: 0x313f, PLATFORM_SURFACELESS: 0x31dd } as const;

function devices(egl: Egl): bigint[] {
  if (!egl.queryString?.(null, EGL.EXTENSIONS)?.includes("EGL_EXT_platform_device")) return [];
  return pointerList((room, capacity, count) => egl.queryDevices?.(capacity, room, count));
}

function chosenDevice(egl: Egl, index: string): bigint {
  const all = devices(egl);
  const device = /^\d+$/.test(index) ? all[Number(index)] : undefined;
  if (device) return device;
  throw new UserError(`TEXPROOF_EGL_DEVICE is "${index}", but EGL lists ${all.length}, counted from 0.`);
}

/** Those that need no window system come first. The library itself applies EGL_PLATFORM to the default display. */
function* displays(egl: Egl): Generator<Pointer | undefined> {
  const { EGL_PLATFORM: platform, TEXPROOF_EGL_DEVICE: index } = process.env;
  const ofDevice = (device: bigint): Pointer | undefined => egl.getPlatformDisplay?.(EGL.PLATFORM_DEVICE, device, null);
  if (index) {
    yield ofDevice(chosenDevice(egl, index));
    return;
  }
  // A library that lists nothing may still know the platform, and an unknown one is only an error.
  const surfaceless = egl.queryString?.(null, EGL.EXTENSIONS)?.includes("EGL_MESA_platform_surfaceless") ?? true;
  if (surfaceless && (!platform || platform === "surfaceless")) {
    yield egl.getPlatformDisplay?.(EGL.PLATFORM_SURFACELESS, null, null);
  }
  if (!platform || platform === "device") for (const device of devices(egl)) yield ofDevice(device);
  yield egl.getDisplay?.(null);
}

/** Each is initialized only when the one before has been passed over. */
export function* initializedDisplays(egl: Egl): Generator<bigint> {
  const onX = ["x11", "xcb"].includes(process.env.EGL_PLATFORM ?? "");
  for (const display of displays(egl)) {
    const initialize = (): number => egl.initialize(display, new Int32Array(1), new Int32Array(1));
    if (display && (onX ? acrossServerReset(initialize) : initialize())) yield display;
  }
}

/** What to change when no display could be initialized. */
export function displayAdvice(): string {
  const chooser = ["TEXPROOF_EGL_DEVICE", "EGL_PLATFORM"].find((name) => process.env[name]);
  return chooser
    ? `Only the display of ${chooser}=${process.env[chooser]} was tried. Unset that to try them all.`
    : "Install a driver (Debian and Ubuntu: libegl-mesa0 libgl1-mesa-dri).";
}
