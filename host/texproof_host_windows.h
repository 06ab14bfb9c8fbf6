/* The part of texproof_host.c that is Windows's own. It mirrors the POSIX part there, and is included nowhere else. */
#define WIN32_LEAN_AND_MEAN
#include <winsock2.h>
#include <ws2tcpip.h>

#include <fcntl.h>
#include <io.h>

#ifdef _MSC_VER
#pragma comment(lib, "ws2_32")
#endif

/* Windows has no fork, so the host starts itself again with this variable naming a pipe that holds the socket. */
#define CONNECTION_VARIABLE "TEXPROOF_HOST_CONNECTION"

typedef SOCKET Socket;
#define NO_SOCKET INVALID_SOCKET
#define close_socket closesocket
#define pause_for(milliseconds) Sleep(milliseconds)
#define accept_may_work_again() (WSAGetLastError() == WSAECONNRESET)
/* SO_REUSEADDR would let two hosts share a port here, and is not needed to take one again. */
#define LISTENER_OPTION SO_EXCLUSIVEADDRUSE
#define input_is_terminal() _isatty(0)

static Socket link_socket = NO_SOCKET;
static int link_in, link_out;

long texproof_link_read(void *bytes, long size) {
  return link_socket == NO_SOCKET ? _read(link_in, bytes, (unsigned)size) : recv(link_socket, bytes, size, 0);
}

long texproof_link_write(const void *bytes, long size) {
  return link_socket == NO_SOCKET ? _write(link_out, bytes, (unsigned)size) : send(link_socket, bytes, size, 0);
}

static void die(const char *action) {
  char reason[200] = "unknown error\n";
  FormatMessageA(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL, GetLastError(), 0, reason,
                 sizeof reason, NULL);
  fprintf(stderr, "texproof host: cannot %s: %s", action, reason);
  exit(2);
}

#ifdef FINDS_EXPORTS
static texproof_function exported(const char *name) {
  return (texproof_function)GetProcAddress(GetModuleHandleA(NULL), name);
}

static void find_hooks(void) {
  look_up_hook = (texproof_function(*)(const char *))exported("texproof_look_up");
  if (!destroy_hook) destroy_hook = exported("texproof_destroy_context");
  if (!read_frame_hook) read_frame_hook = (void (*)(int, int, int, int, unsigned char *))exported("texproof_read_frame");
}
#endif

static int serve_pipes(void) {
  int nothing = _open("NUL", _O_RDONLY);
  link_in = _dup(0);
  link_out = _dup(1);
  if (link_in < 0 || link_out < 0 || _dup2(2, 1) < 0) die("take over standard output");
  if (nothing >= 0) _dup2(nothing, 0);
  SetStdHandle(STD_OUTPUT_HANDLE, GetStdHandle(STD_ERROR_HANDLE));
  _setmode(link_in, _O_BINARY);
  _setmode(link_out, _O_BINARY);
  fflush(stdout);
  setvbuf(stdout, NULL, _IONBF, 0);
  return serve_and_report();
}

/* Looks without reading, since the bytes are the child's. */
static int runner_has_left(Socket connection) {
  WSAPOLLFD watched = {0};
  watched.fd = connection;
  watched.events = POLLRDNORM;
  return WSAPoll(&watched, 1, 0) > 0 && (watched.revents & (POLLHUP | POLLERR)) != 0;
}

static void supervise(HANDLE child, Socket connection) {
  char message[80];
  int orphaned_for = 0;
  DWORD status = 0;
  while (WaitForSingleObject(child, POLL_MILLISECONDS) == WAIT_TIMEOUT) {
    if (runner_has_left(connection)) orphaned_for += POLL_MILLISECONDS;
    if (orphaned_for >= GRACE_MILLISECONDS) TerminateProcess(child, 1);
  }
  GetExitCodeProcess(child, &status);
  if (orphaned_for >= GRACE_MILLISECONDS) strcpy(message, "the driver hung and was killed");
  else if (status >= 0x80000000u && status < 0xf0000000u)
    snprintf(message, sizeof message, "the driver died of exception 0x%lX", status);
  else if (status) snprintf(message, sizeof message, "the driver called exit(%d)", (int)status);
  else return;
  report_death(message);
}

/* This program again, suspended. It inherits the pipe. */
static PROCESS_INFORMATION start_child(HANDLE pipe) {
  static WCHAR program[32768];
  char number[24];
  STARTUPINFOW startup = {0};
  PROCESS_INFORMATION child;
  SetHandleInformation(pipe, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  snprintf(number, sizeof number, "%lu", (unsigned long)(UINT_PTR)pipe);
  SetEnvironmentVariableA(CONNECTION_VARIABLE, number);
  GetModuleFileNameW(NULL, program, sizeof program / sizeof *program);
  startup.cb = sizeof startup;
  if (!CreateProcessW(program, NULL, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL, &startup, &child))
    die("start a process");
  return child;
}

/* The job ends the child, and what the child started, when its handle closes: also when this process is killed. */
static void serve_in_child(Socket connection, Socket listener) {
  HANDLE job = CreateJobObjectW(NULL, NULL), pipe_out, pipe_in;
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {0};
  PROCESS_INFORMATION child;
  WSAPROTOCOL_INFOW shared;
  DWORD written;
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);

  /* Winsock need not accept a socket that was merely inherited. */
  if (listener != NO_SOCKET) SetHandleInformation((HANDLE)listener, HANDLE_FLAG_INHERIT, 0);
  SetHandleInformation((HANDLE)connection, HANDLE_FLAG_INHERIT, 0);
  if (!CreatePipe(&pipe_out, &pipe_in, NULL, sizeof shared * 2)) die("make a pipe");
  child = start_child(pipe_out);
  AssignProcessToJobObject(job, child.hProcess);
  if (WSADuplicateSocketW(connection, child.dwProcessId, &shared) != 0) die("share the connection");
  WriteFile(pipe_in, &shared, sizeof shared, &written, NULL);
  CloseHandle(pipe_in);
  CloseHandle(pipe_out);
  ResumeThread(child.hThread);
  supervise(child.hProcess, connection);
  CloseHandle(child.hThread);
  CloseHandle(child.hProcess);
  CloseHandle(job);
}

static void use_socket(Socket connection) { link_socket = connection; }

/* Nobody is there to close the dialog box of a crash. */
static LONG WINAPI end_with_exception(EXCEPTION_POINTERS *exception) {
  TerminateProcess(GetCurrentProcess(), exception->ExceptionRecord->ExceptionCode);
  return EXCEPTION_EXECUTE_HANDLER;
}

/* In the child of a connection, this serves it and does not return. */
static void prepare_process(void) {
  char number[24];
  WSADATA winsock;
  WSAPROTOCOL_INFOW shared;
  DWORD count;
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
  SetUnhandledExceptionFilter(end_with_exception);
  setvbuf(stderr, NULL, _IONBF, 0);
  WSAStartup(MAKEWORD(2, 2), &winsock);
#ifdef FINDS_EXPORTS
  find_hooks();
#endif
  if (!GetEnvironmentVariableA(CONNECTION_VARIABLE, number, sizeof number)) return;
  if (!ReadFile((HANDLE)(UINT_PTR)strtoul(number, NULL, 10), &shared, sizeof shared, &count, NULL))
    die("read the connection");
  use_socket(WSASocketW(FROM_PROTOCOL_INFO, FROM_PROTOCOL_INFO, FROM_PROTOCOL_INFO, &shared, 0, WSA_FLAG_OVERLAPPED));
  if (link_socket == NO_SOCKET) die("take over the connection");
  setvbuf(stdout, NULL, _IONBF, 0);
  serve_and_report();
  exit(0);
}
