/** A function or macro that a repro holds only if it uses it. */
export interface Helper {
  readonly name: string;
  readonly source: string;
}

/** Source without its comments and strings, in which a name is no use of it. */
export function codeOf(source: string): string {
  return source.replace(/"(?:\\.|[^"\\\n])*"|\/\*[\s\S]*?\*\/|\/\/.*/g, " ");
}

/** The sources of the helpers that `body` needs, directly or not. Each may use those before it. */
export function helpersFor(helpers: readonly Helper[], body: string): string[] {
  let code = codeOf(body);
  const needed: string[] = [];
  for (const { name, source } of helpers.toReversed()) {
    if (!new RegExp(`\\b${name}\\b`).test(code)) continue;
    needed.unshift(source);
    code += codeOf(source);
  }
  return needed;
}
