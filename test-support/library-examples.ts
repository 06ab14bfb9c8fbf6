import { readFileSync } from "node:fs";
import { packageFile } from "../suite/package-files.js";

const SHOWN_RESULT = /^console\.log\((.*)\); \/\/ (.*)$/gm;

export interface Example {
  readonly code: string;
  /** The code, printing JSON, one value a line. */
  readonly script: string;
  /** What the comments say that it prints. */
  readonly printed: readonly unknown[];
}

/** The examples of docs/library.md that import this module. */
export function examplesOf(module: string): Example[] {
  const blocks = [...readFileSync(packageFile("docs", "library.md"), "utf8").matchAll(/^```js\n(.*?)^```$/gms)];
  const examples = blocks
    .map(([, code]) => code)
    .filter((code) => code.includes(`from "${module}"`))
    .map((code) => ({
      code,
      script: code.replace(SHOWN_RESULT, "console.log(JSON.stringify($1));"),
      printed: [...code.matchAll(SHOWN_RESULT)].map((match) => JSON.parse(match[2])),
    }));
  if (examples.length === 0) throw new Error(`docs/library.md has no example of ${module}`);
  return examples;
}
