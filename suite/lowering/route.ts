import type { Feature } from "../../oracle/gl/features.js";
import { acceptsFormat, FORMATS } from "../../oracle/gl/formats.js";
import { isParameter, PARAMETERS, valueFeature } from "../../oracle/gl/parameters.js";
import { has, needOf, type Profile } from "../../oracle/gl/profile.js";
import { SHAPES } from "../../oracle/gl/targets.js";
import { isPowerOfTwo } from "../../oracle/math.js";
import { isFloatForm } from "../../oracle/state/conversions.js";
import type { ProbeStep, SetForm, SetStep, Step, UploadStep } from "../../oracle/steps.js";
import { routeForSampler } from "../sampler/route.js";
import { type Capabilities, readoutFor } from "./capabilities.js";
import { entryPointName, getForms, hasEntryPoint, setForms } from "./entry-points.js";
import { canLookUp, onThisTarget } from "./lookups.js";
import { exceededLimit, exceededStack, fitUnits } from "./within-limits.js";

/** `broken` is true when the context's version promises what is lacking. */
export interface Blocked {
  readonly reason: string;
  readonly broken?: boolean;
}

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
      const { axes, rectangle, feature } = SHAPES[step.target];
      const isNpot = !rectangle && !step.size.slice(0, axes).every(isPowerOfTwo);
      return [
        feature,
        FORMATS[step.format].feature,
        isNpot && "npotImages",
        step.via === "storage" && "storage",
        step.border === 1 && "compat",
      ];
    }
    case "bindTexture":
      return [SHAPES[step.target].feature];
    case "createTexture":
      return step.target ? ["directAccess", SHAPES[step.target].feature] : [];
    case "attach":
      return ["framebuffers", step.blit && "modern"];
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

/** The forms that set what this step sets. Borders and priorities mean something else as integers. */
function equivalentForms({ profile }: Capabilities, step: SetStep): SetForm[] {
  const row = isParameter(step.pname) ? PARAMETERS[step.pname] : undefined;
  const isNormalized = row?.kind === "color" || step.pname === "TEXTURE_PRIORITY";
  const isWhole =
    !isNormalized &&
    step.values.every((value) => typeof value === "string" || (Number.isInteger(value) && Math.abs(value) < 2 ** 24));
  return setForms(profile, step.on).filter(
    (form) =>
      /^[if]v?$/.test(form) &&
      (!row?.vector || form.endsWith("v") === step.form.endsWith("v")) &&
      (isWhole || (isFloatForm(form) && isFloatForm(step.form))),
  );
}

function routeProbe(capabilities: Capabilities, step: ProbeStep): Step | Blocked {
  const probe = onThisTarget(capabilities, step);
  if (canLookUp(capabilities, probe)) return probe;
  const problem =
    step.lookup.stage === "fixed"
      ? capabilities.fixedProblem
      : (capabilities.shadingProblem ?? capabilities.fixedProblem);
  if (problem) return { reason: `needs a way to draw that failed the self-check: ${problem}`, broken: true };
  return {
    reason:
      step.lookup.stage === "vertex"
        ? "needs this lookup in a vertex shader"
        : "needs a lookup function that this context does not have",
  };
}

function routeUpload(capabilities: Capabilities, step: UploadStep): Step | Blocked {
  const showsAlpha =
    readoutFor(capabilities, { fn: "implicit", stage: capabilities.shading ? undefined : "fixed" }).colorBits[3] > 0;
  if (step.format === "ALPHA" && !showsAlpha) return { reason: "needs a colour buffer with alpha" };
  return capabilities.rgbOnly && step.format === "RGBA" ? { ...step, format: "RGB" } : step;
}

/** A step as this target can carry it out; null for one that can be left out. */
function routeStep(capabilities: Capabilities, step: Step, draws: boolean): Step | Blocked | null {
  const { profile, unusable } = capabilities;
  const isUsable = (entry: Parameters<typeof entryPointName>[1]): boolean =>
    !unusable.has(entryPointName(profile, entry));
  switch (step.op) {
    case "probe":
      return routeProbe(capabilities, step);
    case "upload":
      return routeUpload(capabilities, step);
    case "get":
      return isUsable(step) ? step : null;
    case "snapshot":
      return getForms(profile, step.on).some((form) => isUsable({ op: "get", on: step.on, form })) ? step : null;
    case "set": {
      if (isUsable(step)) return step;
      if (!draws && step.role !== "setup") return null;
      const form = equivalentForms(capabilities, step).find((other) => isUsable({ ...step, form: other }));
      return form ? { ...step, form } : { reason: unusable.get(entryPointName(profile, step)) as string, broken: true };
    }
    default:
      return step;
  }
}

/** Whether a step gives the judge something to decide. */
function isCheck({ unusable }: Capabilities, step: Step): boolean {
  return step.op === "probe" || step.op === "get" || (step.op === "set" && !step.role && !unusable.has("glGetError"));
}

/** A border colour that is set only to show that the case's wrap modes do not reach it. */
function isIdleBorder(step: Step, steps: readonly Step[]): boolean {
  const reachesBorder = (other: Step): boolean =>
    other.op === "set" && other.values.some((value) => /CLAMP(_TO_BORDER)?(_EXT)?$/.test(`${value}`));
  return (
    step.op === "set" && step.role === "setup" && step.pname === "TEXTURE_BORDER_COLOR" && !steps.some(reachesBorder)
  );
}

/** A case's steps, taken round what the target lacks. */
export function route(capabilities: Capabilities, steps: readonly Step[]): Step[] | Blocked {
  if (capabilities.sampler) return routeForSampler(capabilities.sampler, capabilities.profile, steps);
  const draws = steps.some((step) => step.op === "probe");
  const tooDeep = exceededStack(capabilities.profile, steps);
  if (tooDeep) return { reason: tooDeep };
  const routed: Step[] = [];
  let lost: string | undefined;
  for (const step of fitUnits(capabilities.profile, steps, !capabilities.shading)) {
    const result = routeStep(capabilities, step, draws);
    if (result && !("op" in result) && isIdleBorder(step, steps)) continue;
    const lack = lackFor(capabilities.profile, result && "op" in result ? result : step);
    if (lack) return { reason: lack };
    if (result && !("op" in result)) return result;
    if (result) routed.push(result);
    else if (step.op === "set" || step.op === "get")
      lost ??= capabilities.unusable.get(entryPointName(capabilities.profile, step));
  }
  const isEmptied =
    (lost || capabilities.unusable.has("glGetError")) && !routed.some((step) => isCheck(capabilities, step));
  return isEmptied ? { reason: lost ?? (capabilities.unusable.get("glGetError") as string), broken: true } : routed;
}
