import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { CI_SERVICES, type InitOptions, type InitTarget, isC, languagesFor } from "../suite/init/setup.js";
import { UserError } from "../suite/user-error.js";

/** The usual ways in. */
const KINDS: readonly (readonly [InitTarget, string])[] = [
  ["library", "a GL in C or C++, with a context call of its own"],
  ["exec", "the same, as a static library or under an emulator"],
  ["tcp", "the same, on another device"],
  ["sampler", "only a sampling function, or a GL whose shaders are C functions"],
  ["module", "a WebGL written in JavaScript or WebAssembly"],
  ["egl", "a driver behind EGL"],
  ["glx", "a driver or a translation layer behind GLX"],
  ["osmesa", "a driver behind OSMesa"],
  ["chromium", "WebGL in Chromium"],
  ["firefox", "WebGL in Firefox"],
];

export const KINDS_TEXT = KINDS.map(([target, what]) => `  ${target.padEnd(10)}${what}`).join("\n");

/** Asks for the target, and for what it needs that the flags have not given. */
export async function askSetup(given: Partial<InitOptions>, input: Readable, output: Writable): Promise<InitOptions> {
  const terminal = createInterface({ input, output });
  const lines = terminal[Symbol.asyncIterator]();

  async function ask(question: string): Promise<string> {
    terminal.setPrompt(`${question} `);
    terminal.prompt();
    const { done, value } = await lines.next();
    if (done) throw new UserError("Stopped, and nothing was written.");
    return value.trim();
  }

  async function choose<Word extends string>(question: string, words: readonly Word[], usual: Word): Promise<Word> {
    for (;;) {
      const answer = (await ask(`${question} (${words.join(", ")}) [${usual}]`)).toLowerCase() || usual;
      if (words.includes(answer as Word)) return answer as Word;
    }
  }

  const paths = async (question: string): Promise<string[]> =>
    ((await ask(question)).match(/"[^"]+"|'[^']+'|\S+/g) ?? []).map((path) => path.replace(/^(["'])(.*)\1$/, "$2"));

  try {
    output.write(`${KINDS_TEXT}\n`);
    const target = await choose(
      "Which is yours?",
      KINDS.map(([name]) => name),
      "library",
    );
    const language =
      given.language ?? (target === "sampler" ? await choose("Its language?", languagesFor(target), "c") : undefined);
    const needsFiles = isC(language ?? languagesFor(target)[0]);
    const header = given.header ?? (needsFiles ? await paths("Its headers, such as include/gl.h?") : []);
    const source = given.source ?? (needsFiles ? await paths("Its sources or libraries, such as src/*.c?") : []);
    const ci = given.ci ?? (await choose("A CI workflow?", CI_SERVICES, "none"));
    return { ...given, target, language, header, source, ci };
  } finally {
    terminal.close();
  }
}
