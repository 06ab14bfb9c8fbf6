import { messageOf, UserError } from "../../user-error.js";
import { importUserModule } from "../user-module.js";
import { lookupText, parseRequest, SAMPLER_GUIDE, type Sampler } from "./request.js";

/** The message of what was thrown, and the place in the user's code. */
function thrownText(error: unknown): string {
  const place = error instanceof Error ? /^\s+(at .*)$/m.exec(error.stack ?? "")?.[1] : undefined;
  return `${error instanceof Error ? `${error.name}: ` : ""}${messageOf(error)}${place ? `, ${place}` : ""}`;
}

export async function moduleSampler(file: string): Promise<Sampler> {
  const exports = await importUserModule(file);
  // CommonJS keeps its exports one level down.
  const { declaration, sample } = "sample" in exports ? exports : Object(exports.default);
  if (typeof sample !== "function" || declaration === undefined)
    throw new UserError(`${file} must export a string \`declaration\` and a function \`sample\`. ${SAMPLER_GUIDE}`);
  return {
    declaration: async () => declaration,
    async answer(line) {
      const { texture, parameters, lookups } = parseRequest(line);
      const colors: unknown[] = [];
      for (const lookup of lookups) {
        try {
          const color = await sample(texture, parameters, lookup);
          // A sampler may fill the same array each time.
          colors.push(Array.isArray(color) || ArrayBuffer.isView(color) ? Array.from(color as number[]) : color);
        } catch (error) {
          throw new Error(`sample() at ${lookupText(lookup)} threw ${thrownText(error)}`);
        }
      }
      return colors;
    },
  };
}
