import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { quoted } from "../../files/file-error.js";
import { execLink } from "../wire/exec-link.js";
import type { Sampler } from "./request.js";

/** Python writes these into JSON, and printf the lower-case ones. They are wrong colours, not wrong shapes. */
const NOT_FINITE = /[-+]?\b(?:nan|inf(?:inity)?)\b/gi;

/** A program that prints its declaration, and then answers each line of JSON with one. */
export async function programSampler(program: string, args: readonly string[]): Promise<Sampler> {
  const link = await execLink(program, args);
  const lines = createInterface({ input: Readable.from(link.incoming), crlfDelay: Infinity })[Symbol.asyncIterator]();

  async function nextLine(): Promise<string> {
    for (;;) {
      const { done, value } = await lines.next();
      if (done) throw new Error((await link.explainEnd()).replace("the host", "the program"));
      const line = value.trim();
      if (line.startsWith("#")) console.error(line);
      else if (line) return line;
    }
  }

  // Every process prints it, though only the first is asked.
  let firstLine: Promise<string> | undefined;
  const declaration = (): Promise<string> => (firstLine ??= nextLine());

  return {
    declaration,
    async answer(request) {
      await declaration();
      link.send(Buffer.from(`${request}\n`));
      const line = await nextLine();
      try {
        return JSON.parse(line.replace(NOT_FINITE, '"NaN"'), (_, value) => (value === "NaN" ? Number.NaN : value));
      } catch {
        throw new Error(
          `the program answered ${quoted(line)}, which is not JSON. Print anything else to standard error, or after a #`,
        );
      }
    },
    close: () => link.close(),
  };
}
