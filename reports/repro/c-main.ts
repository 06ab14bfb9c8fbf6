import type { DriverInfo } from "../../suite/results/results.js";
import { stringLiteral } from "./c-text.js";
import type { ContextKind } from "./contexts/context.js";

const CHECK_DRIVER = String.raw`static void check_driver(GLenum name, const char *made_on) {
  const char *now = glGetString ? glGetString(name) : NULL, *a = now = now ? now : "unknown", *b = made_on;
  for (;; a++, b++) { /* Spaces and control characters do not count. */
    while (*a && (unsigned char)*a <= ' ') a++;
    while (*b == ' ') b++;
    if (*a != *b || !*a) break;
  }
  if (*a == *b) printf("%s\n", made_on);
  else printf("WARNING: this is another driver. The repro was made on \"%s\", but runs on \"%s\".\n", made_on, now);
}`;

/** A GL that gave no string may die when it is asked for one. */
function driverChecks({ renderer, version }: DriverInfo): string[] {
  return Object.entries({ RENDERER: renderer, VERSION: version }).flatMap(([name, text]) =>
    text === "unknown" ? [] : `  check_driver(GL_${name}, ${stringLiteral(text)});`,
  );
}

/** `main` and what it calls. `driver` is absent for a repro that was made on none. */
export function mainSource(kind: ContextKind, driver: DriverInfo | undefined): string {
  const checks = driver ? driverChecks(driver) : [String.raw`  printf("%s\n", glGetString(GL_RENDERER));`];
  const optional = [
    ...(driver && checks.length > 0 ? ['!strcmp(#name, "glGetString")'] : []),
    ...(kind.readsFrames ? ['(read_frame && !strcmp(#name, "glReadPixels"))'] : []),
  ];
  const isNeeded = optional.length > 0 ? ` && !(${optional.join(" || ")})` : "";
  const main = [
    kind.usualLibraries ? "int main(int count, char **arguments) {" : "int main(void) {",
    "  setvbuf(stdout, NULL, _IONBF, 0); /* What was printed survives a crash. */",
    ...(kind.usualLibraries ? ["  if (count > 1) libraries[0] = arguments[1], libraries[1] = NULL;"] : []),
    "  const char *refusal = create_context();",
    String.raw`  if (refusal) return printf("There is no such context: %s.\n", refusal), 2;`,
    "#define LOAD(result, name, parameters) \\",
    "  name = (result(STDCALL *) parameters)look_up(#name); \\",
    `  if (!name${isNeeded}) \\`,
    '    return puts("FAIL: " #name " is missing"), 1;',
    "  GL_FUNCTIONS(LOAD)",
    ...checks,
    "  test();",
    '  puts(failed ? "FAIL" : "PASS");',
    "  return failed;",
    "}",
  ].join("\n");
  return driver && checks.length > 0 ? `${CHECK_DRIVER}\n\n${main}` : main;
}
