// The structures are those of host/texproof_sampler.h.
import koffi from "koffi";
import { type EnumName, GL } from "../../../oracle/gl/enums.js";
import type { Data } from "../adapter.js";
import { UNTOUCHED_FLOAT } from "../gl-functions.js";
import { SharedLibrary } from "../native/ffi.js";
import { LOOKUP_KINDS, lookupText, parseRequest, type Sampler, type SamplerParameters } from "./request.js";

const all = (type: string, ...names: string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, type]));

koffi.struct("texproof_level", {
  ...all("int", "width", "height", "depth", "dataBytes"),
  data: "void *",
  texels: "double *",
});
koffi.struct("texproof_texture", {
  target: "int",
  format: "str",
  ...all("int", "baseFormat", "type", "levelCount"),
  levels: "texproof_level *",
});
koffi.struct("texproof_parameters", {
  ...all("int", "minFilter", "magFilter", "wrapS", "wrapT", "wrapR"),
  borderColor: koffi.array("double", 4),
  ...all("float", "minLod", "maxLod", "lodBias"),
  ...all("int", "baseLevel", "maxLevel", "compare"),
  swizzle: koffi.array("int", 4),
  seamless: "int",
  maxAnisotropy: "float",
  reduction: "int",
});
koffi.struct("texproof_lookup", {
  kind: "int",
  ...all("float", "s", "t", "r", "layer", "ref", "lod", "bias"),
  dx: koffi.array("float", 3),
  dy: koffi.array("float", 3),
  offset: koffi.array("int", 3),
  component: "int",
});

/** C gets GL's numbers for GL's names, and a number for a boolean. */
function numbered(value: SamplerParameters[keyof SamplerParameters]): unknown {
  if (typeof value === "object") return value.map(numbered);
  return typeof value === "string" ? GL[value as EnumName] : Number(value);
}

export function librarySampler(path: string): Sampler {
  const library = SharedLibrary.loadChosen(path, [], "");
  const declaration = library.required<string | null>("texproof_sampler_declaration", "str", []);
  const sample = library.required("texproof_sample", "void", [
    "texproof_texture *",
    "texproof_parameters *",
    "texproof_lookup *",
    "double *",
  ]);
  return {
    declaration: async () => declaration(),
    async answer(line) {
      const { texture, parameters, lookups } = parseRequest(line);
      const [target, baseFormat, type] = [texture.target, texture.baseFormat, texture.type].map(numbered);
      const levels = texture.levels.map((level) => ({ ...level, dataBytes: (level.data as Data).byteLength }));
      const inC = { ...texture, target, baseFormat, type, levels, levelCount: levels.length };
      const state = Object.fromEntries(Object.entries(parameters).map(([name, value]) => [name, numbered(value)]));
      return lookups.map((lookup) => {
        const color = new Float64Array(4).fill(UNTOUCHED_FLOAT);
        sample(inC, state, { ...lookup, kind: LOOKUP_KINDS.indexOf(lookup.kind) }, color);
        const unset = color.indexOf(UNTOUCHED_FLOAT);
        if (unset >= 0) throw new Error(`texproof_sample at ${lookupText(lookup)} did not write color[${unset}]`);
        return [...color];
      });
    },
  };
}
