import type { ProbeStep, SetStep, Step, UploadStep } from "../../oracle/steps.js";
import { routeForSampler } from "../sampler/route.js";
import { type Capabilities, readoutFor } from "./capabilities.js";
import { entryPointName, getForms } from "./entry-points.js";
import { withoutMipmaps, withSizes } from "./fit-images.js";
import { missingForFixedDraw } from "./fixed-draw.js";
import { commandFunctions } from "./function-names.js";
import { type Blocked, functionCaseId, LACKS, type Lack, lacking, WAYS_TO_DRAW, withoutFunction } from "./lacks.js";
import { isNpot, lackFor } from "./legal-steps.js";
import { canLookUp, onThisTarget } from "./lookups.js";
import { areIdle, equivalentSetter } from "./route-setters.js";
import { exceededStack, fitUnits } from "./within-limits.js";

export { type Blocked, lackFor };

/** The case that steps belong to. */
export interface Purpose {
  readonly id: string;
  readonly rules: readonly string[];
}

function routeProbe(capabilities: Capabilities, step: ProbeStep): Step | Blocked {
  const { stage } = step.lookup;
  const noShader =
    stage !== "fixed" &&
    lacking(capabilities, LACKS.lookup(step.target), step.sampler === "shadow" && LACKS.shadowLookup);
  const probe = onThisTarget(noShader ? { ...capabilities, shading: undefined } : capabilities, step);
  const isFixed = probe.lookup.stage === "fixed";
  if (canLookUp(capabilities, probe) && (isFixed || !noShader)) {
    const missing = isFixed && missingForFixedDraw(capabilities, probe);
    return missing ? withoutFunction(capabilities.unusable, missing) : probe;
  }
  if (noShader) return noShader;
  const { shadingProblem, fixedProblem } = capabilities;
  const problem = stage === "fixed" ? fixedProblem : (shadingProblem ?? fixedProblem);
  if (problem) {
    const lacks = stage !== "fixed" && shadingProblem ? WAYS_TO_DRAW.shading : WAYS_TO_DRAW.fixed;
    return { reason: `needs a way to draw that failed the self-check: ${problem}`, broken: true, lacks };
  }
  return {
    reason:
      stage === "vertex"
        ? "needs this lookup in a vertex shader"
        : "needs a lookup function that this context does not have",
  };
}

function routeUpload(capabilities: Capabilities, given: UploadStep): Step | Blocked {
  const { shading, images } = capabilities;
  const showsAlpha =
    readoutFor(capabilities, { fn: "implicit", stage: shading ? undefined : "fixed" }).colorBits[3] > 0;
  if (given.format === "ALPHA" && !showsAlpha) return { reason: "needs a colour buffer with alpha" };
  const isUsual = given.format === "RGBA" || given.format === "RGBA8";
  const step =
    isUsual && images?.usualFormat && given.via !== "storage" ? { ...given, format: images.usualFormat } : given;
  const needs = [LACKS.images(step.target), LACKS.format(step.format)];
  return lacking(capabilities, ...needs, step.border === 1 && LACKS.imageBorder, isNpot(step) && LACKS.npot) ?? step;
}

function routeSetter(capabilities: Capabilities, step: SetStep, draws: boolean): Step | Blocked | null {
  const isSetUp = step.role === "setup";
  const lack = isSetUp && lacking(capabilities, LACKS.parameter(step.on, step.pname));
  if (lack) return lack;
  const name = entryPointName(capabilities.profile, step);
  if (!capabilities.unusable.has(name)) return step;
  if (!draws && !isSetUp) return null;
  return equivalentSetter(capabilities, step) ?? withoutFunction(capabilities.unusable, name);
}

/** A step as this target can carry it out; null for one that can be left out. */
function routeStep(capabilities: Capabilities, given: Step, draws: boolean): Step | Blocked | null {
  const { profile, unusable } = capabilities;
  const missing = commandFunctions(capabilities, given).find((name) => unusable.has(name));
  if (missing) return withoutFunction(unusable, missing);
  const isUsable = (entry: Parameters<typeof entryPointName>[1]): boolean =>
    !unusable.has(entryPointName(profile, entry));
  switch (given.op) {
    case "probe":
      return routeProbe(capabilities, given);
    case "upload":
      return routeUpload(capabilities, given);
    case "set":
      return routeSetter(capabilities, given, draws);
    case "bindTexture":
      return lacking(capabilities, LACKS.binding(given.target)) ?? given;
    case "get":
      return isUsable(given) ? given : null;
    case "snapshot":
      return getForms(profile, given.on).some((form) => isUsable({ op: "get", on: given.on, form })) ? given : null;
    default:
      return given;
  }
}

/** Whether a step gives the judge something to decide. */
function isCheck({ unusable }: Capabilities, step: Step): boolean {
  return step.op === "probe" || step.op === "get" || (step.op === "set" && !step.role && !unusable.has("glGetError"));
}

function routeSteps(capabilities: Capabilities, steps: readonly Step[], purpose?: Purpose): Step[] | Blocked {
  const { profile, unusable } = capabilities;
  const draws = steps.some((step) => step.op === "probe");
  // Black serves as well as any border colour, unless the case is about that.
  const needsBorder = (): boolean => purpose?.rules.some((rule) => rule.startsWith("border.")) ?? true;
  const routed: Step[] = [];
  const impossible = new Map<Step, Blocked>();
  let lost: string | undefined;
  for (const step of steps) {
    const result = routeStep(capabilities, step, draws);
    const lack = lackFor(profile, result && "op" in result ? result : step);
    if (lack) return { reason: lack };
    if (!result) {
      if (step.op === "set" || step.op === "get") lost ??= entryPointName(profile, step);
    } else if ("op" in result) {
      routed.push(result);
    } else if (!draws || step.op !== "set" || step.role !== "setup") {
      return result;
    } else if (step.pname !== "TEXTURE_BORDER_COLOR" || needsBorder()) {
      routed.push(step);
      impossible.set(step, result);
    }
  }
  if (impossible.size > 0) {
    const left = [...impossible.keys()];
    if (areIdle(profile, routed, left)) return routed.filter((step) => !impossible.has(step));
    return impossible.get(left.find((step) => !areIdle(profile, routed, [step])) ?? left[0]) as Blocked;
  }
  if (routed.some((step) => isCheck(capabilities, step))) return routed;
  if (lost) return withoutFunction(unusable, lost);
  const needsErrors = routed.some((step) => step.op === "invalidValue" || (step.op === "set" && !step.role));
  return needsErrors && unusable.has("glGetError")
    ? { ...withoutFunction(unusable, "glGetError"), broken: false }
    : routed;
}

function routeImages(capabilities: Capabilities, steps: Step[]): Step[] | Blocked {
  const { profile, images } = capabilities;
  const noMipmaps = lacking(capabilities, LACKS.mipmaps);
  const flat = noMipmaps ? (withoutMipmaps(profile, steps) ?? noMipmaps) : steps;
  if (!Array.isArray(flat) || !images?.sizes) return flat;
  const fitted = withSizes(profile, images.sizes, flat);
  if (fitted && !fitted.some((step) => lackFor(profile, step))) return fitted;
  return lacking(capabilities, LACKS.smallImages, LACKS.oblongImages) ?? { reason: "needs an image of another size" };
}

/** The lack that a case is there to show. */
export function ownLack({ lacks }: Capabilities, id: string): Lack | undefined {
  return lacks && [...lacks.values()].find(({ caseId }) => caseId === id);
}

/** The capabilities without the ways round one lack. */
function exposing(capabilities: Capabilities, own: Lack): Capabilities {
  const { lacks = [], images } = capabilities;
  const keys = [...lacks].flatMap(([key, lack]) => (lack.caseId === own.caseId ? key : []));
  const isOfSize = keys.includes(LACKS.smallImages) || keys.includes(LACKS.oblongImages);
  const isOfUsual = keys.includes(LACKS.format("RGBA")) || keys.includes(LACKS.format("RGBA8"));
  return {
    ...capabilities,
    lacks: new Map([...lacks].filter(([, lack]) => lack.caseId !== own.caseId)),
    images: { ...images, ...(isOfSize && { sizes: undefined }), ...(isOfUsual && { usualFormat: undefined }) },
  };
}

/** A case's steps, taken round what the target lacks, unless that is the very thing which the case checks. */
export function route(capabilities: Capabilities, steps: readonly Step[], purpose?: Purpose): Step[] | Blocked {
  const { profile, unusable, sampler } = capabilities;
  if (sampler) return routeForSampler(sampler, profile, steps);
  if (purpose?.id.startsWith("api.") && !steps.some((step) => lackFor(profile, step))) {
    const name = [...unusable.keys()].find((each) => functionCaseId(each) === purpose.id);
    // Without glBegin, its vertex calls are not worth a finding each.
    const isOfBegin = name && unusable.has("glBegin") && /^gl(Vertex|TexCoord)\d/.test(name);
    if (name) return { ...withoutFunction(unusable, name), ...(isOfBegin && { lacks: "glBegin" }) };
    const own = ownLack(capabilities, purpose.id);
    if (own?.evidence) return { reason: own.evidence, broken: true, lacks: own.name };
    if (own) return route(exposing(capabilities, own), steps);
  }
  const tooDeep = exceededStack(profile, steps);
  if (tooDeep) return { reason: tooDeep };
  const routed = routeSteps(capabilities, fitUnits(profile, steps, !capabilities.shading), purpose);
  return Array.isArray(routed) ? routeImages(capabilities, routed) : routed;
}
