import { posix } from "node:path";
import { FOLDER, type Setup } from "./setup.js";

export interface Build {
  /** The file that the user fills in. */
  readonly main: string;
  readonly output: string;
  readonly hasNames: boolean;
  /** Where texproof is installed, as seen from the project. */
  readonly installation: string;
}

export const BUILD_FOLDER = `${FOLDER}/build`;

/** One word of a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w./:=+@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** As `shellWord`, with the wildcards left to the shell. */
function shellPattern(path: string): string {
  const parts = (path.startsWith("-") ? `./${path}` : path).split(/([*?])/).filter(Boolean);
  return parts.map((part) => (/^[*?]$/.test(part) ? part : shellWord(part))).join("");
}

/** `include/GL/gl.h` is often meant as <GL/gl.h>. */
function includeFlags(headers: readonly string[]): string[] {
  const folders = headers.flatMap((path) => [posix.dirname(path), /^(.*\binclude)\//.exec(path)?.[1] ?? []].flat());
  return [...new Set(folders)].map((folder) => shellWord(`-I${folder}`));
}

export function buildScript({ target, language, header, source }: Setup, build: Build): string {
  const { main, output, hasNames, installation } = build;
  const isCpp = language === "c++";
  const isProgram = target === "exec" || target === "tcp";
  const variable = isCpp ? "CXX" : "CC";
  const compiler = `$${variable}`;
  const inC = (word: string): string => (isCpp ? `-x c ${word} -x none` : word);
  const inputs = [
    main,
    ...(isProgram ? [inC('"$TEXPROOF/host/texproof_host.c"')] : []),
    ...source.map((path) => (path.endsWith(".c") ? inC(shellPattern(path)) : shellPattern(path))),
  ].join(" ");
  // GL functions are weak references, for which a linker takes nothing from an archive and drops a shared library.
  const whole = source.some((path) => path.endsWith(".a"))
    ? `-Wl,--whole-archive ${inputs} -Wl,--no-whole-archive`
    : inputs;
  const searchPaths = source.flatMap((path) =>
    /\.so[.\d]*$/.test(path) ? `-Wl,--no-as-needed,-rpath,"$(cd ${shellPattern(posix.dirname(path))} && pwd)"` : [],
  );
  const flags = ['-I"$TEXPROOF/host"', ...includeFlags(header)].join(" ");
  const forWindows = isProgram && process.platform === "win32" ? " -lws2_32 -Wl,--export-all-symbols" : "";
  const names = `
# Your GL's own names and enum values are read again at each build.
${compiler} $FLAGS ${flags} -E -dD -DTEXPROOF_SCAN ${main} -o ${BUILD_FOLDER}/scan.i
node "$TEXPROOF/dist/cli.js" names ${BUILD_FOLDER}/scan.i --out ${BUILD_FOLDER}/names.h
`;
  return `#!/bin/sh
# Builds ${output} for texproof. Add your own flags and libraries here.
set -e
cd "$(dirname "$0")/.."
FLAGS="-O2 -g $${isCpp ? "CXXFLAGS" : "CFLAGS"}"
LIBRARIES="-lm${forWindows} $LDLIBS"
${variable}=\${${variable}:-${isCpp ? "c++" : "cc"}}
TEXPROOF=\${TEXPROOF:-${shellWord(installation)}}

mkdir -p ${BUILD_FOLDER}
${hasNames ? names : ""}
${source.length > 0 || header.length > 0 ? "" : "# Put your own sources or libraries before $LIBRARIES.\n"}${compiler} $FLAGS ${flags}${isProgram ? "" : " -shared -fPIC"} \\
  ${[...searchPaths, whole].join(" ")} $LIBRARIES -o ${output}
`;
}
