import type { Api } from "../../oracle/gl/apis.js";
import type { Case } from "../cases/family.js";
import { faultsOf } from "./catalogue.js";
import { selftestStandard } from "./selftest.js";
import { benchFor, simulate } from "./simulate.js";

/** A typical bug of one stage, and the ids of the cases that are about that stage. */
interface StageBug {
  readonly stage: string;
  readonly fault: string;
  readonly about: RegExp;
}

/** Besides these, `combo` is about every stage. A case that names a parameter or a format in its id is about that. */
// biome-ignore format: a table
const STAGE_BUGS: readonly StageBug[] = [
  { stage: "weight between levels", fault: "field.level_weight_squeezed", about: /^(filter|lod)\./ },
  { stage: "blending of levels", fault: "min_filter.nearest_mipmap_linear_as_nearest_mipmap_nearest", about: /^(filter|lod)\.|nearest_mipmap_linear/ },
  { stage: "level rounding", fault: "field.level_rounded_down", about: /^(filter|lod)\./ },
  { stage: "λ from derivatives", fault: "lod.one_down.in_implicit", about: /^(filter|lod)\./ },
  { stage: "λ from derivatives", fault: "lod.one_up.in_implicit", about: /^(filter|lod)\./ },
  { stage: "bias", fault: "lod_bias.negated", about: /^lod\.|lod_bias/ },
  { stage: "base level", fault: "base_level.ignored", about: /^level\.|base_level/ },
  { stage: "linear weights", fault: "field.linear_weights_squeezed", about: /^filter\./ },
  { stage: "linear position", fault: "field.linear_without_half_texel", about: /^filter\.|\.linear\b/ },
  { stage: "texel position", fault: "s.eighth_up", about: /^filter\.|\.linear\b/ },
  { stage: "wrap at the edges", fault: "wrap_s.repeat_as_clamp_to_edge", about: /^wrap\.|wrap_s|repeat/ },
  { stage: "wrap below zero", fault: "field.index_truncated", about: /^wrap\.|wrap_[str]/ },
  { stage: "border", fault: "border_color.red_and_blue_exchanged", about: /border/ },
  { stage: "layer", fault: "layer.rounded_down", about: /^filter\.layer/ },
  { stage: "comparison", fault: "compare_func.lequal_as_less", about: /^compare\./ },
  { stage: "reference", fault: "reference.up", about: /^compare\./ },
  { stage: "swizzle", fault: "swizzle_r.ignored", about: /swizzle/ },
  { stage: "formats", fault: "s.half_up.on_srgb", about: /^format\.|srgb/ },
  { stage: "NPOT", fault: "t.half_up.when_npot", about: /npot|rectangle/ },
  { stage: "completeness", fault: "field.completeness_cached", about: /^complete\./ },
  { stage: "setter forms", fault: "mag_filter.refused.via_gltexparameteriv", about: /^(set|error|entry|api)\./ },
  { stage: "setters", fault: "max_lod.refused", about: /^(set|error|lod)\.|max_lod/ },
  { stage: "queries", fault: "wrap_s.query_gives_initial", about: /^(set|error|query|initial)\./ },
  { stage: "getter forms", fault: "max_lod.query_truncates", about: /^query\./ },
];

export interface Spread extends Omit<StageBug, "about"> {
  /** The ids of the failing cases that are about the stage, and of those that are not. */
  readonly within: readonly string[];
  readonly outside: readonly string[];
}

/** Which of these cases one bug in each stage fails, on an otherwise ideal GL, if the API has the stage. */
export function spreadOf(api: Api, cases: readonly Case[], onlyStage?: string): Spread[] {
  const standard = selftestStandard(api);
  const faults = faultsOf(standard.capabilities.profile);
  const bugs = STAGE_BUGS.flatMap((bug) => {
    const injected = faults.find(({ id }) => id === bug.fault);
    return injected && (onlyStage ?? bug.stage) === bug.stage
      ? [{ ...bug, injected, within: [] as string[], outside: [] as string[] }]
      : [];
  });
  for (const testCase of cases) {
    const bench = benchFor(standard, testCase);
    for (const { about, injected, within, outside } of bugs) {
      if (!bench || simulate(standard, bench, injected) !== "fail") continue;
      (testCase.id.startsWith("combo.") || about.test(testCase.id) ? within : outside).push(testCase.id);
    }
  }
  return bugs.map(({ stage, fault, within, outside }) => ({ stage, fault, within, outside }));
}
