/** Windows has no signals: a process that crashes exits with the code of its exception. */
const EXCEPTIONS: Readonly<Record<number, string>> = {
  2147483650: "STATUS_DATATYPE_MISALIGNMENT",
  2147483651: "STATUS_BREAKPOINT",
  3221225477: "STATUS_ACCESS_VIOLATION",
  3221225478: "STATUS_IN_PAGE_ERROR",
  3221225480: "STATUS_INVALID_HANDLE",
  3221225495: "STATUS_NO_MEMORY",
  3221225501: "STATUS_ILLEGAL_INSTRUCTION",
  3221225595: "STATUS_INVALID_IMAGE_FORMAT",
  3221225612: "STATUS_ARRAY_BOUNDS_EXCEEDED",
  3221225614: "STATUS_FLOAT_DIVIDE_BY_ZERO",
  3221225616: "STATUS_FLOAT_INVALID_OPERATION",
  3221225617: "STATUS_FLOAT_OVERFLOW",
  3221225620: "STATUS_INTEGER_DIVIDE_BY_ZERO",
  3221225621: "STATUS_INTEGER_OVERFLOW",
  3221225622: "STATUS_PRIVILEGED_INSTRUCTION",
  3221225725: "STATUS_STACK_OVERFLOW",
  3221225781: "STATUS_DLL_NOT_FOUND",
  3221225785: "STATUS_ENTRYPOINT_NOT_FOUND",
  3221225786: "STATUS_CONTROL_C_EXIT",
  3221225794: "STATUS_DLL_INIT_FAILED",
  3221226356: "STATUS_HEAP_CORRUPTION",
  3221226505: "STATUS_STACK_BUFFER_OVERRUN, which abort() also raises",
  3221226519: "STATUS_INVALID_CRUNTIME_PARAMETER",
  3221226528: "STATUS_ASSERTION_FAILURE",
  3221227010: "STATUS_FAIL_FAST_EXCEPTION",
  3765269347: "an uncaught C++ exception",
};

/** Exceptions are warnings (0x8) or errors (0xC, 0xE). What lies above is a small negative number given to exit(). */
const isException = (code: number): boolean => code >= 0x8000_0000 && code < 0xf000_0000;

const exceptionName = (code: number): string =>
  `${EXCEPTIONS[code] ?? "an exception"} (0x${code.toString(16).toUpperCase()})`;

/** A C host on Windows gives the number alone. */
export function withExceptionNamed(report: string): string {
  return report.replace(/exception (0x[0-9A-F]{8})$/, (_, code) => exceptionName(Number(code)));
}

/** How a process ended, such as "killed by SIGSEGV" or "exited with code 7". */
export function exitStatus(code: number | null, signal: string | null): string {
  if (signal || code === null) return `killed by ${signal}`;
  if (!isException(code >>> 0)) return `exited with code ${code | 0}`;
  return `killed by ${exceptionName(code >>> 0)}`;
}
