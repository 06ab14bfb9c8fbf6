// Where Wine differs from Windows enough to change a result. On Windows these do nothing.
import { existsSync, readFileSync } from "node:fs";
import koffi from "koffi";
import { UserError } from "../../user-error.js";
import { type Pointer, type SharedLibrary, windowsLibrary } from "./ffi.js";

const pointer = "void *";
const MEM_COMMIT_AND_RESERVE = 0x3000;
const PAGE_EXECUTE_READWRITE = 0x40;

/** Asked for any file named opengl32.dll, Wine loads its own, and another driver would be judged than was meant. */
export function refuseWineSubstitute({ name }: SharedLibrary): void {
  const [mark, offset] = ["Wine builtin DLL", 64];
  const module = windowsLibrary("kernel32.dll").required<Pointer>("GetModuleHandleW", pointer, ["str16"])(name);
  if (!module || !existsSync(name) || koffi.decode(module, offset, "char", mark.length) !== mark) return;
  if (readFileSync(name).indexOf(mark) === offset) return;
  throw new UserError(`Wine loaded its own DLL in place of ${name}. Set WINEDLLOVERRIDES=opengl32=n,b before wine.`);
}

/**
 * Wine answers a crash with its debugger's dialog whatever the error mode, and cannot unwind koffi's stack, so an
 * exception filter must end the process itself. It is machine code because JavaScript cannot run on a driver's threads.
 */
export function keepWineDebuggerAway(): void {
  if (process.arch !== "x64" || !windowsLibrary("ntdll.dll").address("wine_get_version")) return;
  const kernel = windowsLibrary("kernel32.dll");
  const code = [
    ...[0x48, 0x8b, 0x01], // mov rax, [rcx]: the EXCEPTION_RECORD
    ...[0x8b, 0x10], // mov edx, [rax]: its code
    ...[0x48, 0x83, 0xc9, 0xff], // or rcx, -1: this process
    ...[0x48, 0xb8, ...new Uint8Array(BigUint64Array.of(kernel.address("TerminateProcess") ?? 0n).buffer)], // mov rax
    ...[0xff, 0xe0], // jmp rax
  ];
  const allocate = kernel.required<Pointer>("VirtualAlloc", pointer, [pointer, "size_t", "uint32", "uint32"]);
  const filter = allocate(null, code.length, MEM_COMMIT_AND_RESERVE, PAGE_EXECUTE_READWRITE);
  koffi.encode(filter, "uint8", code, code.length);
  kernel.required("SetUnhandledExceptionFilter", pointer, [pointer])(filter);
}
