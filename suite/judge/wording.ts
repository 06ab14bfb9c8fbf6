import { type EnumName, hex, nameOf, spelled, type Value } from "../../oracle/gl/enums.js";
import {
  initialParameters,
  isParameter,
  PARAMETERS,
  type StateName,
  type StateValue,
  shortName,
  stateNames,
} from "../../oracle/gl/parameters.js";
import { SHAPES } from "../../oracle/gl/targets.js";
import { FACE_NAMES } from "../../oracle/sampler/cube.js";
import type { TexelAddress } from "../../oracle/sampler/texels.js";
import { named } from "../../oracle/state/addressing.js";
import type { View } from "../../oracle/state/view.js";
import {
  functionName,
  type GetStep,
  type Holder,
  type Lookup,
  type Point,
  type SetStep,
  type Step,
  type UploadStep,
} from "../../oracle/steps.js";

export function numberText(value: number): string {
  return Number.isInteger(value) && Math.abs(value) < 1e15
    ? `${value}`
    : `${Number(value.toPrecision(Math.abs(value) < 1 ? 3 : 7))}`;
}

export function tupleText(values: ArrayLike<number>): string {
  return `(${Array.from(values, (value) => (Number.isNaN(value) ? "undefined" : numberText(Number.isInteger(value) ? value : Number(value.toFixed(4))))).join(", ")})`;
}

export function errorText(errors: readonly number[]): string {
  return errors.length === 0 ? "no error" : errors.map((code) => spelled(nameOf(code) ?? code)).join(" and ");
}

/** A value of a parameter, by name where it is one of that parameter's kind. */
export function valueText(pname: unknown, value: number): string {
  if (!isParameter(pname) || PARAMETERS[pname].kind !== "enum" || !Number.isInteger(value) || value < 0)
    return numberText(value);
  const own = PARAMETERS[pname].values?.find((name) => name === "NONE" || name === "ZERO");
  return value === 0 ? (own ? `GL_${own}` : "0") : nameOf(value) ? `GL_${nameOf(value)}` : hex(value);
}

/** A target or a parameter's name. As either, 0 is no enum. */
function enumText(value: Value): string {
  return value === 0 ? "0" : spelled(named(value));
}

export function holderText(on: Holder): string {
  return "target" in on ? enumText(on.target) : "texture" in on ? `texture${on.texture}` : `sampler${on.sampler}`;
}

export function callText(step: SetStep | GetStep): string {
  const values =
    step.op === "set"
      ? step.values.map((value) =>
          typeof value === "string"
            ? spelled(value)
            : valueText(step.pname, step.form === "Iuiv" ? value >>> 0 : value),
        )
      : [];
  const last = step.op === "get" ? [] : [step.form.endsWith("v") ? `{${values.join(", ")}}` : values[0]];
  const call = `${functionName(step)}(${[holderText(step.on), enumText(step.pname), ...last].join(", ")})`;
  return step.insideBegin ? `${call} between glBegin and glEnd` : call;
}

export function lookupText({ fn, stage, proj, offset, component }: Lookup): string {
  if (stage === "fixed") return `${proj ? "projective " : ""}fixed function`;
  const stems = { implicit: "", bias: "", lod: "Lod", grad: "Grad", gather: "Gather", fetch: "", size: "Size" };
  const name = `${fn === "fetch" ? "texelFetch" : "texture"}${proj ? "Proj" : ""}${stems[fn]}${offset ? `Offset${tupleText(offset)}` : ""}`;
  return `${name}${fn === "bias" ? " with a bias" : ""}${component ? ` of component ${component}` : ""}${stage ? " in the vertex shader" : ""}`;
}

function uploadText(step: UploadStep): string {
  const { axes, layered } = SHAPES[step.target];
  const dimensions = axes + Number(layered ?? false);
  const stems = {
    image: "glTexImage",
    storage: "glTexStorage",
    subImage: "glTexSubImage",
    copy: "glCopyTexImage",
    copySubImage: "glCopyTexSubImage",
  };
  const { level = 0, levels = 1 } = step;
  const parts = [
    `${spelled(step.target)}${step.face === undefined ? "" : ` face ${FACE_NAMES[step.face]}`}`,
    levels > 1 ? `levels ${level} to ${level + levels - 1}` : `level ${level}`,
    step.format,
    step.size.slice(0, dimensions).join("×"),
    ...(step.border ? ["border 1"] : []),
    step.color ? `all ${tupleText(step.color)}` : step.texels ? "given texels" : `pattern ${step.seed ?? 0}`,
  ];
  return `${stems[step.via ?? "image"]}${dimensions}D(${parts.join(", ")})`;
}

/** One step as a line of GL. */
export function stepText(step: Step): string {
  const object = (kind: string, name: number): string => (name === 0 ? "0" : `${kind}${name}`);
  switch (step.op) {
    case "set":
    case "get":
      return callText(step);
    case "snapshot":
      return `query every parameter of ${holderText(step.on)}`;
    case "upload":
      return uploadText(step);
    case "probe": {
      const companion = step.companion === undefined ? "" : `, also reading unit ${step.companion}`;
      return `draw ${step.points.length} ${step.points.length === 1 ? "point" : "points"}: ${lookupText(step.lookup)}, ${step.sampler} sampler, ${spelled(step.target)} on unit ${step.unit}${companion}`;
    }
    case "activeTexture":
      return `glActiveTexture(GL_TEXTURE${step.unit})`;
    case "bindTexture":
      return `glBindTexture(${spelled(step.target)}, ${object("texture", step.texture)})`;
    case "createTexture":
      return step.target
        ? `glCreateTextures(${spelled(step.target)}, 1, &texture${step.texture})`
        : `glGenTextures(1, &texture${step.texture})`;
    case "deleteTexture":
      return `glDeleteTextures(1, &texture${step.texture})`;
    case "createSampler":
      return `glGenSamplers(1, &sampler${step.sampler})`;
    case "bindSampler":
      return `glBindSampler(${step.unit}, ${object("sampler", step.sampler)})`;
    case "deleteSampler":
      return `glDeleteSamplers(1, &sampler${step.sampler})`;
    case "generateMipmap":
      return `glGenerateMipmap(${spelled(step.target)})`;
    case "attach":
      return `glFramebufferTexture2D(texture${step.texture})${step.blit ? ", then glBlitFramebuffer from it" : ""}`;
    case "seamless":
      return `${step.enabled ? "glEnable" : "glDisable"}(GL_TEXTURE_CUBE_MAP_SEAMLESS)`;
    case "unitBias":
      return `glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, ${step.bias})`;
    case "invalidValue":
      return "glViewport(0, 0, -1, -1)";
    case "pushAttrib":
      return "glPushAttrib(GL_TEXTURE_BIT)";
    case "popAttrib":
      return "glPopAttrib()";
  }
}

export function stateValueText(value: StateValue | EnumName): string {
  return typeof value === "object" ? tupleText(value.values) : typeof value === "number" ? numberText(value) : value;
}

/** The state that bears on a probe: the filters, the wrap modes of its axes, and whatever else is not as it started. */
export function stateText(view: View): string {
  const { parameters, shape, probe, profile } = view;
  const initial = initialParameters(probe.target);
  const matters = (name: StateName): boolean => {
    if (name.startsWith("TEXTURE_WRAP")) return "STR".indexOf(name.slice(-1)) < shape.axes && !view.seamless;
    if (name === "TEXTURE_COMPARE_FUNC") return view.compares;
    return name.endsWith("FILTER") || parameters[name] !== initial[name];
  };
  const settings = stateNames(profile, false)
    .filter(matters)
    .map((name) => `${shortName(name)} ${stateValueText(parameters[name])}`);
  const image = view.images[view.base]?.[0];
  const size = image?.size.slice(0, shape.axes + Number(shape.layered ?? false)).join("×");
  const extras = [...(view.seamless ? ["seamless"] : []), ...(view.unitBias ? [`unit bias ${view.unitBias}`] : [])];
  return [`${image ? `${size} ${image.format} ` : ""}${spelled(probe.target)}`, ...settings, ...extras].join(", ");
}

export function pointText({ fn }: Lookup, point: Point): string {
  const moves = (change: readonly number[] | undefined): change is readonly number[] =>
    change?.some((part) => part !== 0) ?? false;
  return [
    tupleText(point.coord),
    ...(point.q === undefined ? [] : [`q ${numberText(point.q)}`]),
    ...(moves(point.dx) ? [`d/dx ${tupleText(point.dx)}`] : []),
    ...(moves(point.dy) ? [`d/dy ${tupleText(point.dy)}`] : []),
    ...(point.lod === undefined ? [] : [`${fn === "bias" ? "bias" : "lod"} ${numberText(point.lod)}`]),
    ...(point.ref === undefined ? [] : [`reference ${numberText(point.ref)}`]),
  ].join(", ");
}

export function placeText({ shape }: View, { level, face, layer }: TexelAddress): string {
  return `level ${level}${shape.cube ? `, face ${FACE_NAMES[face]}` : ""}${shape.layered ? `, layer ${layer}` : ""}`;
}
