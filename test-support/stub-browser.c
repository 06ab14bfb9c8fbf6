/* Stands in for a browser on Windows. It dies at its start, or with BROWSER_HANGS set never comes up. */
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

int main(void) {
  fputs("FATAL: No usable sandbox!\n", stderr);
  if (!getenv("BROWSER_HANGS")) return 7;
  if (!fopen("browser-is-running", "w")) return 1;
  Sleep(INFINITE);
  return 0;
}
