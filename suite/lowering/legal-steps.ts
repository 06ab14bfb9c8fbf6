import type { Feature } from "../../oracle/gl/features.js";
import { acceptsFormat, FORMATS } from "../../oracle/gl/formats.js";
import { isParameter, PARAMETERS, valueFeature } from "../../oracle/gl/parameters.js";
import { has, needOf, type Profile } from "../../oracle/gl/profile.js";
import { SHAPES } from "../../oracle/gl/targets.js";
import { isPowerOfTwo } from "../../oracle/math.js";
import type { Step, UploadStep } from "../../oracle/steps.js";
import { entryPointName, hasEntryPoint } from "./entry-points.js";
import { exceededLimit } from "./within-limits.js";

const COMMAND_FEATURES: Partial<Record<Step["op"], Feature>> = {
  activeTexture: "multitexture",
  createSampler: "samplers",
  bindSampler: "samplers",
  deleteSampler: "samplers",
  generateMipmap: "framebuffers",
  attach: "framebuffers",
  seamless: "seamlessSwitch",
  unitBias: "unitBias",
  pushAttrib: "compat",
  popAttrib: "compat",
};

export function isNpot({ target, size }: UploadStep): boolean {
  return !SHAPES[target].rectangle && !size.slice(0, SHAPES[target].axes).every(isPowerOfTwo);
}

function featuresOf(step: Step): (Feature | false | undefined)[] {
  switch (step.op) {
    case "set":
    case "get":
    case "snapshot": {
      const { on } = step;
      const ofCall: (Feature | false | undefined)[] = [
        "texture" in on && "directAccess",
        "sampler" in on && "samplers",
      ];
      if (step.op === "snapshot") return ofCall;
      ofCall.push(step.form.startsWith("I") && "integerForms", step.insideBegin && "compat");
      const { pname } = step;
      if (step.op === "get" || step.role !== "setup" || !isParameter(pname)) return ofCall;
      return [
        ...ofCall,
        PARAMETERS[pname].feature,
        ...step.values.map((value) => typeof value === "string" && valueFeature(pname, value)),
      ];
    }
    case "upload": {
      return [
        SHAPES[step.target].feature,
        FORMATS[step.format].feature,
        isNpot(step) && "npotImages",
        step.via === "storage" && "storage",
        step.border === 1 && "compat",
      ];
    }
    case "bindTexture":
      return [SHAPES[step.target].feature];
    case "createTexture":
      return step.target ? ["directAccess", SHAPES[step.target].feature] : [];
    case "attach":
      return ["framebuffers", step.blit && "blit"];
    default:
      return [COMMAND_FEATURES[step.op]];
  }
}

/** What a profile lacks for a step to be legal. */
export function lackFor(profile: Profile, step: Step): string | undefined {
  const feature = featuresOf(step).find((each): each is Feature => typeof each === "string" && !has(profile, each));
  if (feature) return needOf(profile, feature);
  const { api } = profile;
  if ((step.op === "set" || step.op === "get") && !hasEntryPoint(profile, step))
    return `${api.name} has no ${entryPointName(profile, step)}`;
  if (step.op === "upload" && !acceptsFormat(profile, step.format, step.target))
    return `${api.name} has no ${step.format} ${step.target}`;
  return exceededLimit(profile, step);
}
