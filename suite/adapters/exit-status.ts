/** Windows has no signals: a process that crashes exits with the code of its exception. */
const EXCEPTIONS: Readonly<Record<number, string>> = {
  0x80000002: "STATUS_DATATYPE_MISALIGNMENT",
  0x80000003: "STATUS_BREAKPOINT",
  0xc0000005: "STATUS_ACCESS_VIOLATION",
  0xc0000006: "STATUS_IN_PAGE_ERROR",
  0xc0000008: "STATUS_INVALID_HANDLE",
  0xc0000017: "STATUS_NO_MEMORY",
  0xc000001d: "STATUS_ILLEGAL_INSTRUCTION",
  0xc000007b: "STATUS_INVALID_IMAGE_FORMAT",
  0xc000008c: "STATUS_ARRAY_BOUNDS_EXCEEDED",
  0xc000008e: "STATUS_FLOAT_DIVIDE_BY_ZERO",
  0xc0000090: "STATUS_FLOAT_INVALID_OPERATION",
  0xc0000091: "STATUS_FLOAT_OVERFLOW",
  0xc0000094: "STATUS_INTEGER_DIVIDE_BY_ZERO",
  0xc0000095: "STATUS_INTEGER_OVERFLOW",
  0xc0000096: "STATUS_PRIVILEGED_INSTRUCTION",
  0xc00000fd: "STATUS_STACK_OVERFLOW",
  0xc0000135: "STATUS_DLL_NOT_FOUND",
  0xc0000139: "STATUS_ENTRYPOINT_NOT_FOUND",
  0xc000013a: "STATUS_CONTROL_C_EXIT",
  0xc0000142: "STATUS_DLL_INIT_FAILED",
  0xc0000374: "STATUS_HEAP_CORRUPTION",
  0xc0000409: "STATUS_STACK_BUFFER_OVERRUN, which abort() also raises",
  0xc0000417: "STATUS_INVALID_CRUNTIME_PARAMETER",
  0xc0000420: "STATUS_ASSERTION_FAILURE",
  0xc0000602: "STATUS_FAIL_FAST_EXCEPTION",
  0xe06d7363: "an uncaught C++ exception",
};

/** Exceptions are warnings (0x8) or errors (0xC, 0xE). What lies above is a small negative number given to exit(). */
const isException = (code: number): boolean => code >= 0x8000_0000 && code < 0xf000_0000;

/** How a process ended, such as "killed by SIGSEGV" or "exited with code 7". */
export function exitStatus(code: number | null, signal: string | null): string {
  if (signal || code === null) return `killed by ${signal}`;
  if (!isException(code >>> 0)) return `exited with code ${code | 0}`;
  return `killed by ${EXCEPTIONS[code >>> 0] ?? "an exception"} (0x${(code >>> 0).toString(16).toUpperCase()})`;
}
