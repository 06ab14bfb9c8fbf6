// Which names a C or C++ file offers. It is meant for the output of `cc -E -dD`, and so reads no #if or #include.

export interface Macro {
  /** Absent for a macro without parentheses. */
  readonly parameters?: readonly string[];
  readonly body: string;
}

export interface CFunction {
  /** Of the arguments that it can be called with. */
  readonly counts: (count: number) => boolean;
  readonly parameterCount: number;
  /** Only declared here, so that it may turn out to be missing when linked. */
  readonly isExternal: boolean;
}

export interface CSymbols {
  readonly macros: ReadonlyMap<string, Macro>;
  readonly functions: ReadonlyMap<string, CFunction>;
  /** Every name outside the directives. */
  readonly identifiers: ReadonlySet<string>;
  /** Those outside all braces. */
  readonly globals: ReadonlySet<string>;
}

const COMMENT_OR_LITERAL = /\/\*[\s\S]*?\*\/|\/\/.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const DIRECTIVE = /^[ \t]*#.*/gm;

export const identifiersIn = (code: string): string[] => code.match(/\b[A-Za-z_]\w*/g) ?? [];

function macrosOf(directives: readonly string[]): Map<string, Macro> {
  const macros = new Map<string, Macro>();
  for (const line of directives) {
    const [, verb, name, list, body] = /^\s*#\s*(define|undef)\s+(\w+)(?:\(([^)]*)\))?(.*)/.exec(line) ?? [];
    if (verb === "undef") macros.delete(name);
    if (verb === "define")
      macros.set(name, {
        parameters: list?.match(/\w*\.\.\.|\w+/g) ?? (list === undefined ? undefined : []),
        body: body.trim(),
      });
  }
  return macros;
}

/** The code with every body emptied. The braces of `extern "C"` hold no body. */
function withoutBodies(code: string): string {
  let depth = 0;
  let outside = "";
  for (const part of code.replace(/\bextern\s*""\s*\{/g, "").split(/([{}])/)) {
    if (part === "}") depth = Math.max(0, depth - 1);
    if (depth === 0) outside += part;
    if (part === "{") depth++;
  }
  return outside;
}

function functionsOf(outside: string): Map<string, CFunction> {
  const functions = new Map<string, CFunction>();
  for (const statement of outside.split(/[;}]/)) {
    if (/\btypedef\b/.test(statement)) continue;
    for (const [, name, list] of statement.matchAll(/\b(\w+)\s*\((?!\s*\*)((?:[^()]|\([^()]*\))*)\)/g)) {
      const parameters = /^\s*(void)?\s*$/.test(list) ? [] : list.replace(/\([^()]*\)/g, "").split(",");
      const least = parameters.filter((each) => !/=|\.\.\./.test(each)).length;
      const most = list.includes("...") ? Infinity : parameters.length;
      const earlier = functions.get(name);
      functions.set(name, {
        // C++ may declare one name several times.
        counts: (count) => (count >= least && count <= most) || earlier?.counts(count) === true,
        parameterCount: parameters.length,
        isExternal:
          !/\b(static|inline)\b|\{/.test(statement) &&
          (!earlier || (earlier.isExternal && earlier.parameterCount === parameters.length)),
      });
    }
  }
  return functions;
}

export function readSymbols(source: string): CSymbols {
  const text = source.replace(/\\\n/g, "").replace(COMMENT_OR_LITERAL, (found) => (found[0] === "/" ? " " : '""'));
  const code = text.replace(DIRECTIVE, "");
  const outside = withoutBodies(code);
  return {
    macros: macrosOf(text.match(DIRECTIVE) ?? []),
    functions: functionsOf(outside),
    identifiers: new Set(identifiersIn(code)),
    globals: new Set(identifiersIn(outside)),
  };
}
