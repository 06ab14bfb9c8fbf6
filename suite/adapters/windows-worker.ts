import type { DriverTarget } from "./adapter.js";
import { type Pointer, SharedLibrary, windowsLibrary } from "./native/ffi.js";
import { keepWineDebuggerAway } from "./native/wine.js";

/** SEM_FAILCRITICALERRORS, SEM_NOGPFAULTERRORBOX and SEM_NOOPENFILEERRORBOX. Child processes inherit them. */
const NO_ERROR_BOXES = 0x8003;
const OUT_TO_STDERR = 1;
const WRITE_ABORT_MSG = 1;
const EXTENDED_LIMIT_INFORMATION = 9;
const KILL_ON_JOB_CLOSE = 0x2000;
const DIE_ON_UNHANDLED_EXCEPTION = 0x400;

const pointer = "void *";

/** Nobody is there to close a dialog box, so a crash or a failed assert() would count as a time-out. */
function showNoDialogs(kernel: SharedLibrary): void {
  kernel.required("SetErrorMode", "uint32", ["uint32"])(NO_ERROR_BOXES);
  keepWineDebuggerAway();
  // Node has a C library of its own, so these have not been told that they serve a console program.
  for (const name of ["msvcrt.dll", "ucrtbase.dll", "ucrtbased.dll"]) {
    const runtime = SharedLibrary.loadIfPresent([name]);
    runtime?.optionalCdecl("_set_error_mode", ["int"])?.(OUT_TO_STDERR);
    runtime?.optionalCdecl("_set_abort_behavior", ["uint32", "uint32"])?.(0, WRITE_ABORT_MSG);
  }
}

/** The job's one handle closes when this process ends, however it ends, and Windows then kills all that it started. */
function leadJob(kernel: SharedLibrary): void {
  const job = kernel.required<Pointer>("CreateJobObjectW", pointer, [pointer, pointer])(null, null);
  // A JOBOBJECT_EXTENDED_LIMIT_INFORMATION, with only LimitFlags set.
  const limits = Buffer.alloc(process.arch === "ia32" ? 112 : 144);
  limits.writeUInt32LE(KILL_ON_JOB_CLOSE | DIE_ON_UNHANDLED_EXCEPTION, 16);
  const setLimits = kernel.required("SetInformationJobObject", "int", [pointer, "int", pointer, "uint32"]);
  setLimits(job, EXTENDED_LIMIT_INFORMATION, limits, limits.length);
  const self = kernel.required<Pointer>("GetCurrentProcess", pointer, [])();
  kernel.required("AssignProcessToJobObject", "int", [pointer, pointer])(job, self);
}

/** The worker shares the console. Ctrl-C is the parent's to handle, and must not look like a crash. */
function ignoreInterrupts(kernel: SharedLibrary): void {
  // Unlike a listener, this is inherited by the host that --exec starts.
  kernel.required("SetConsoleCtrlHandler", "int", [pointer, "int"])(null, 1);
  for (const name of ["SIGINT", "SIGBREAK", "SIGHUP"]) process.on(name, () => {});
}

/** Makes this process fit for a driver to crash or hang in. */
export function prepareWindowsWorker(target: DriverTarget): void {
  const kernel = windowsLibrary("kernel32.dll");
  ignoreInterrupts(kernel);
  showNoDialogs(kernel);
  // A browser has a janitor, which must outlive this process to remove the profile.
  if (target !== "chromium" && target !== "firefox") leadJob(kernel);
}
