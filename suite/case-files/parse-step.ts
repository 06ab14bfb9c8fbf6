import { type EnumName, GL, type Value } from "../../oracle/gl/enums.js";
import { FORMAT_NAMES } from "../../oracle/gl/formats.js";
import { isParameter, PARAMETER_NAMES, PARAMETERS } from "../../oracle/gl/parameters.js";
import { mipCount, SHAPES, TARGETS, type Target } from "../../oracle/gl/targets.js";
import { type Size, vec4 } from "../../oracle/math.js";
import { INT_MAX, isFloatForm, UINT_MAX } from "../../oracle/state/conversions.js";
import type { Context } from "../../oracle/state/objects.js";
import { viewOf } from "../../oracle/state/view.js";
import {
  GET_FORMS,
  type GetStep,
  type Holder,
  LOOKUP_FUNCTIONS,
  type Lookup,
  MAX_OBJECTS,
  MAX_POINTS,
  type Point,
  type ProbeStep,
  SAMPLER_TYPES,
  SET_FORMS,
  type SetForm,
  type SetStep,
  type Step,
  type UploadStep,
} from "../../oracle/steps.js";
import { isObject } from "../files/read-json.js";
import type { Field } from "./field.js";
import { neededSampler } from "./legality.js";

const MAX_LENGTH = 16_384;
const MAX_LEVELS = 15;
const MAX_UNITS = 256;
const MAX_LISTED_TEXELS = 65_536;
const ENUM_NAMES = Object.keys(GL) as readonly EnumName[];

/** What the steps so far imply for fields that are left out. */
export interface Defaults {
  readonly context: Context;
  /** That of the latest bindTexture. */
  readonly target: Target;
}

function objectName(field: Field): number {
  return field.whole(0, MAX_OBJECTS - 1);
}

function unitNumber(field: Field): number {
  return field.whole(0, MAX_UNITS - 1);
}

function targetOf(field: Field, defaults: Defaults): Target {
  return field.given?.name(TARGETS) ?? defaults.target;
}

/** A setter or getter may be given any enum or number, since wrong ones are tested too. */
function enumOf(field: Field, likely: readonly string[]): Value {
  return field.numeric === undefined ? field.name(ENUM_NAMES, likely) : field.whole(-INT_MAX - 1, UINT_MAX);
}

function holderOf(field: Field, defaults: Defaults): Holder {
  if (!field.given) return { target: defaults.target };
  if (typeof field.value === "string") return { target: enumOf(field, TARGETS) };
  const { target, texture, sampler } = field.fields("target", "texture", "sampler");
  if ([target, texture, sampler].filter((each) => each.given).length !== 1)
    field.fail('"on" takes exactly one of "target", "texture" and "sampler".');
  if (target.given) return { target: enumOf(target, TARGETS) };
  return texture.given ? { texture: objectName(texture) } : { sampler: objectName(sampler) };
}

function isFloatState(pname: Value): boolean {
  return isParameter(pname) && ["float", "color"].includes(PARAMETERS[pname].kind);
}

function parseSet(step: Field, defaults: Defaults): SetStep {
  const fields = step.fields("op", "on", "form", "pname", "values", "role", "insideBegin");
  const pname = enumOf(fields.pname, PARAMETER_NAMES);
  const row = isParameter(pname) ? PARAMETERS[pname] : undefined;
  const items = fields.values.list(1, 4);
  const values = items.map((item) => item.numeric ?? item.name(ENUM_NAMES, row?.values));
  const isFloat = isFloatState(pname) || values.some((value) => typeof value === "number" && !Number.isInteger(value));
  const usual: SetForm = `${isFloat ? "f" : "i"}${row?.vector || values.length > 1 ? "v" : ""}`;
  const form = fields.form.given?.name(SET_FORMS) ?? usual;
  for (const item of items) if (!isFloatForm(form) && item.numeric !== undefined) item.whole(-INT_MAX - 1, UINT_MAX);
  if (row?.vector && form.endsWith("v")) fields.values.list(4, 4);
  return {
    op: "set",
    on: holderOf(fields.on, defaults),
    form,
    pname,
    values,
    role: fields.role.given?.name(["setup", "quiet"] as const),
    insideBegin: fields.insideBegin.given?.flag(),
  };
}

function parseGet(step: Field, defaults: Defaults): GetStep {
  const fields = step.fields("op", "on", "form", "pname", "insideBegin");
  const pname = enumOf(fields.pname, PARAMETER_NAMES);
  return {
    op: "get",
    on: holderOf(fields.on, defaults),
    // WebGL has no other getter.
    form: fields.form.given?.name(GET_FORMS) ?? "fv",
    pname,
    insideBegin: fields.insideBegin.given?.flag(),
  };
}

function parseUpload(step: Field, defaults: Defaults): UploadStep {
  // biome-ignore format: a list of keys
  const fields = step.fields(
    "op", "target", "format", "size", "level", "levels", "face", "border", "via", "seed", "color", "texels",
  );
  const target = targetOf(fields.target, defaults);
  const [width, height = 1, depth = 1] = fields.size.list(1, 3).map((length) => length.whole(0, MAX_LENGTH));
  const size: Size = [width, height, depth];
  const via = fields.via.given?.name(["storage", "subImage", "copy", "copySubImage"] as const);
  const isWhole = typeof fields.levels.value === "string" && fields.levels.text().toLowerCase() === "all";
  const color = fields.color.given?.list(4, 4).map((part) => part.finite());
  return {
    op: "upload",
    target,
    format: fields.format.given?.name(FORMAT_NAMES) ?? (via === "storage" ? "RGBA8" : "RGBA"),
    size,
    level: fields.level.given?.whole(0, MAX_LEVELS - 1),
    levels: isWhole ? mipCount(SHAPES[target], size) : fields.levels.given?.whole(1, MAX_LEVELS),
    face: fields.face.given?.whole(0, 5),
    border: fields.border.given?.whole(0, 1) as 0 | 1 | undefined,
    via,
    seed: fields.seed.given?.finite(),
    color: color && vec4((channel) => color[channel]),
    texels: fields.texels.given?.list(0, 4 * MAX_LISTED_TEXELS).map((value) => value.finite()),
  };
}

function parseLookup(field: Field): Lookup {
  if (!isObject(field.value)) return { fn: field.given?.name(LOOKUP_FUNCTIONS) ?? "implicit" };
  const { fn, stage, proj, offset, component } = field.fields("fn", "stage", "proj", "offset", "component");
  return {
    fn: fn.given?.name(LOOKUP_FUNCTIONS) ?? "implicit",
    stage: stage.given?.name(["vertex", "fixed"] as const),
    proj: proj.given?.flag(),
    offset: offset.given?.list(1, 3).map((texels) => texels.whole(-32, 31)),
    component: component.given?.whole(0, 3),
  };
}

/** Rounded as the vertex attributes will be, so that the oracle judges the numbers that GL gets. */
function parsePoint(field: Field, lookup: Lookup): Point {
  const single = (number: Field): number => Math.fround(number.finite());
  if (Array.isArray(field.value)) return { coord: field.list(0, 4).map(single) };
  const { coord, dx, dy, lod, ref, q } = field.fields("coord", "dx", "dy", "lod", "ref", "q");
  return {
    coord: lookup.fn === "size" && !coord.given ? [] : coord.list(0, 4).map(single),
    dx: dx.given?.list(1, 4).map(single),
    dy: dy.given?.list(1, 4).map(single),
    lod: lod.given && single(lod),
    ref: ref.given && single(ref),
    q: q.given && single(q),
  };
}

function parseProbe(step: Field, defaults: Defaults): ProbeStep {
  const fields = step.fields("op", "target", "unit", "sampler", "lookup", "points", "companion");
  const lookup = parseLookup(fields.lookup);
  const probe: ProbeStep = {
    op: "probe",
    target: targetOf(fields.target, defaults),
    unit: fields.unit.given ? unitNumber(fields.unit) : defaults.context.activeUnit,
    sampler: "float",
    lookup,
    points: fields.points.list(1, MAX_POINTS).map((point) => parsePoint(point, lookup)),
    companion: fields.companion.given && unitNumber(fields.companion),
  };
  const sampler = fields.sampler.given?.name(SAMPLER_TYPES) ?? neededSampler(viewOf(defaults.context, probe));
  return { ...probe, sampler };
}

type Parsers = { readonly [Op in Step["op"]]: (step: Field, defaults: Defaults) => Omit<Step & { op: Op }, "op"> };

const noFields = (step: Field): object => {
  step.fields("op");
  return {};
};
const samplerOnly = (step: Field): { sampler: number } => ({
  sampler: objectName(step.fields("op", "sampler").sampler),
});

const PARSERS: Parsers = {
  set: parseSet,
  get: parseGet,
  upload: parseUpload,
  probe: parseProbe,
  snapshot: (step, defaults) => ({ on: holderOf(step.fields("op", "on").on, defaults) }),
  activeTexture: (step) => ({ unit: unitNumber(step.fields("op", "unit").unit) }),
  bindTexture: (step, defaults) => {
    const { target, texture } = step.fields("op", "target", "texture");
    const name = objectName(texture);
    const own = defaults.context.textures.get(name)?.target;
    return {
      target: target.given?.name(TARGETS) ?? own ?? (name === 0 ? defaults.target : "TEXTURE_2D"),
      texture: name,
    };
  },
  createTexture: (step) => {
    const { target, texture } = step.fields("op", "target", "texture");
    return { target: target.given?.name(TARGETS), texture: objectName(texture) };
  },
  deleteTexture: (step) => ({ texture: objectName(step.fields("op", "texture").texture) }),
  createSampler: samplerOnly,
  deleteSampler: samplerOnly,
  bindSampler: (step, { context }) => {
    const { unit, sampler } = step.fields("op", "unit", "sampler");
    return { unit: unit.given ? unitNumber(unit) : context.activeUnit, sampler: objectName(sampler) };
  },
  generateMipmap: (step, defaults) => ({ target: targetOf(step.fields("op", "target").target, defaults) }),
  attach: (step) => {
    const { texture, blit } = step.fields("op", "texture", "blit");
    return { texture: objectName(texture), blit: blit.given?.flag() };
  },
  seamless: (step) => ({ enabled: step.fields("op", "enabled").enabled.given?.flag() ?? true }),
  unitBias: (step) => ({ bias: step.fields("op", "bias").bias.finite() }),
  pushAttrib: noFields,
  popAttrib: noFields,
  invalidValue: noFields,
};

const OPS = Object.keys(PARSERS) as readonly Step["op"][];

export function opOf(step: Field): Step["op"] {
  return step.peek("op").name(OPS);
}

export function parseStep(step: Field, defaults: Defaults): Step {
  const op = opOf(step);
  return { op, ...PARSERS[op](step, defaults) } as Step;
}
