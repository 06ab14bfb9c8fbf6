// The worker's end of `--target sampler`. Its calls are ["declaration"], and ["sample", request, number of lookups].
import { inspect } from "node:util";
import { UserError } from "../../user-error.js";
import type { Call, OpenAdapter, Output, TargetOptions } from "../adapter.js";
import { lookupText, parseRequest, SAMPLER_GUIDE, type Sampler } from "./request.js";

async function loadSampler({ module, library, exec, execArg = [] }: TargetOptions): Promise<Sampler> {
  if ([module, library, exec].filter(Boolean).length === 1) {
    if (module) return (await import("./module.js")).moduleSampler(module);
    if (library) return (await import("./library.js")).librarySampler(library);
    if (exec) return (await import("./program.js")).programSampler(exec, execArg);
  }
  throw new UserError(`--target sampler needs just one of --module, --library and --exec. ${SAMPLER_GUIDE}`);
}

const shown = (value: unknown): string =>
  inspect(value, { breakLength: Infinity, compact: true, depth: 1, maxArrayLength: 6, maxStringLength: 80 });

const isColor = (color: unknown): boolean =>
  Array.isArray(color) && color.length === 4 && color.every((value) => typeof value === "number");

async function serve(sampler: Sampler, [name, request, count]: Call): Promise<Output> {
  if (name === "declaration") {
    const words = await sampler.declaration();
    if (typeof words !== "string") throw new Error(`the declaration must be a string, not ${shown(words)}`);
    return words;
  }
  const colors = await sampler.answer(request as string);
  if (!Array.isArray(colors) || colors.length !== count) {
    const given = Array.isArray(colors) ? `a list of ${colors.length}` : shown(colors);
    throw new Error(`the answer must be a list of ${count} colours, one for each lookup, not ${given}`);
  }
  const wrong = colors.findIndex((color) => !isColor(color));
  if (wrong < 0) return colors.flat();
  const place = lookupText(parseRequest(request as string).lookups[wrong]);
  throw new Error(`the answer at ${place} must be four numbers [r, g, b, a], not ${shown(colors[wrong])}`);
}

export const openSampler: OpenAdapter = async (options) => {
  const sampler = await loadSampler(options);
  return {
    missing: [],
    streams: true,
    async *replay(batch) {
      for (const list of batch) {
        const start = performance.now();
        const outputs: Output[] = [];
        for (const call of list) outputs.push(await serve(sampler, call));
        yield { outputs, problems: [], seconds: (performance.now() - start) / 1000 };
      }
    },
    renew: async () => false,
    close: async () => sampler.close?.(),
  };
};
