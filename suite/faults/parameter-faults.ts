import {
  initialParameters,
  legalValues,
  PARAMETERS,
  type StateName,
  type StateValue,
  SWIZZLE_NAMES,
  shortName,
  stateNames,
} from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { vec4 } from "../../oracle/math.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import type { Step } from "../../oracle/steps.js";
import { cycle } from "../cases/family.js";
import { WRAP_RULES } from "../judge/provenance.js";
import { ALWAYS, type Condition, type DrawEffect, drawConditions, drawFault, entryConditions } from "./conditions.js";
import { override } from "./draw-edits.js";
import type { Fault } from "./fault.js";
import { type Draw, supplierOf, writesBefore } from "./trace.js";
import { type Mistake, whyUnseen } from "./unseen.js";

/** The parameters that show in a picture, each with the rule that says how. */
const RULES: Partial<Record<StateName, RuleId>> = {
  TEXTURE_MIN_FILTER: "filter.min-mag",
  TEXTURE_MAG_FILTER: "filter.min-mag",
  TEXTURE_WRAP_S: "wrap.axes",
  TEXTURE_WRAP_T: "wrap.axes",
  TEXTURE_WRAP_R: "wrap.axes",
  TEXTURE_MIN_LOD: "lod.clamp",
  TEXTURE_MAX_LOD: "lod.clamp",
  TEXTURE_LOD_BIAS: "lod.bias",
  TEXTURE_BASE_LEVEL: "level.base",
  TEXTURE_MAX_LEVEL: "level.max",
  TEXTURE_BORDER_COLOR: "border.color",
  TEXTURE_COMPARE_MODE: "compare.mode",
  TEXTURE_COMPARE_FUNC: "compare.function",
  ...Object.fromEntries(SWIZZLE_NAMES.map((name) => [name, "swizzle.channels"])),
  DEPTH_STENCIL_TEXTURE_MODE: "depth.stencil",
  DEPTH_TEXTURE_MODE: "depth.mode",
};

/** The value that each is most easily taken for. Others are taken for the next in their list. */
const LOOKALIKES: Record<string, string> = {
  MIRRORED_REPEAT: "REPEAT",
  CLAMP_TO_BORDER: "CLAMP_TO_EDGE",
  CLAMP: "CLAMP_TO_EDGE",
  MIRROR_CLAMP_TO_EDGE: "MIRRORED_REPEAT",
  LINEAR: "NEAREST",
  NEAREST_MIPMAP_NEAREST: "NEAREST",
  LINEAR_MIPMAP_NEAREST: "NEAREST_MIPMAP_LINEAR",
  NEAREST_MIPMAP_LINEAR: "NEAREST_MIPMAP_NEAREST",
  LINEAR_MIPMAP_LINEAR: "LINEAR_MIPMAP_NEAREST",
  LESS: "LEQUAL",
  LEQUAL: "LESS",
  GREATER: "GEQUAL",
  GEQUAL: "GREATER",
};

const NEIGHBOURS: Partial<Record<StateName, StateName>> = {
  TEXTURE_WRAP_S: "TEXTURE_WRAP_T",
  TEXTURE_WRAP_T: "TEXTURE_WRAP_S",
  TEXTURE_WRAP_R: "TEXTURE_WRAP_T",
  TEXTURE_SWIZZLE_R: "TEXTURE_SWIZZLE_B",
  TEXTURE_SWIZZLE_G: "TEXTURE_SWIZZLE_R",
  TEXTURE_SWIZZLE_B: "TEXTURE_SWIZZLE_R",
  TEXTURE_SWIZZLE_A: "TEXTURE_SWIZZLE_B",
};

interface Slip extends Mistake {
  readonly id: string;
  readonly text: string;
  readonly rule?: RuleId;
  /** The conditions that it is generated under, besides always. All of them, when absent. */
  readonly under?: (condition: Condition) => boolean;
  valueAt(draw: Draw): StateValue | undefined;
}

function valueSlips(profile: Profile, name: StateName): Slip[] {
  const current = (draw: Draw): StateValue => draw.view.parameters[name];
  const short = shortName(name);
  const mapped = (id: string, text: string, change: (value: never) => StateValue, more: Partial<Slip> = {}): Slip => ({
    kind: id,
    name,
    id,
    text: `${short} ${text}`,
    valueAt: (draw) => change(current(draw) as never),
    ...more,
  });
  switch (PARAMETERS[name].kind) {
    case "enum": {
      const legal = legalValues(profile, name) as string[];
      return legal.map((from, index) => {
        const to = legal.includes(LOOKALIKES[from]) ? LOOKALIKES[from] : cycle(legal, index + 1);
        const rule = WRAP_RULES[from as keyof typeof WRAP_RULES];
        return mapped(
          `${from}_as_${to}`.toLowerCase(),
          `${from} were ${to}`,
          (value) => (value === from ? (to as StateValue) : value),
          { kind: "value", from, to, rule },
        );
      });
    }
    case "float":
      return [
        mapped("truncated", "lost its fraction", Math.trunc),
        ...(name.endsWith("BIAS") ? [mapped("negated", "had the other sign", (value: number) => 0 - value)] : []),
      ];
    case "level":
      return [
        mapped("one_less", "were one less", (value: number) => (value > 0 && value < 1000 ? value - 1 : value)),
        mapped("one_more", "were one more", (value: number) => (value > 0 && value < 1000 ? value + 1 : value)),
      ];
    default: {
      type Border = Extract<StateValue, object>;
      const channels = (pick: (border: Border, channel: number) => number) => (border: Border) => ({
        ...border,
        values: vec4((channel) => pick(border, channel)),
      });
      return [
        mapped(
          "red_and_blue_exchanged",
          "had red and blue exchanged",
          channels(({ values }, channel) => values[[2, 1, 0, 3][channel]]),
        ),
        mapped(
          "truncated",
          "were cut to its low 6 bits, or to halves",
          channels(({ type, values }, channel) =>
            type === "float" ? Math.trunc(2 * values[channel]) / 2 : values[channel] & 63,
          ),
        ),
      ];
    }
  }
}

const isBound = (step: Step): boolean => step.op === "bindTexture" || step.op === "bindSampler";

/** Steps after which a driver might forget parameters. */
const FORGETTERS: Record<string, (step: Step) => boolean> = {
  upload: (step) => step.op === "upload" && !step.via,
  sub_image: (step) => step.op === "upload" && step.via === "subImage",
  storage: (step) => step.op === "upload" && step.via === "storage",
  copy: (step) => step.op === "upload" && step.via?.startsWith("copy") === true,
  generate_mipmap: (step) => step.op === "generateMipmap",
  attach: (step) => step.op === "attach",
  binding: (step) => step.op === "bindTexture",
};

/** The value at the last draw or bind, after which the driver does not look again. */
export function staleValue(draw: Draw, name: StateName): StateValue | undefined {
  const { happenings, draws } = draw.trace;
  const lastBind = happenings.findLast(({ index, step }) => index < draw.index && isBound(step))?.index ?? -1;
  const first = draws.find(
    (earlier) => earlier.index > lastBind && earlier.texture === draw.texture && earlier.probe.unit === draw.probe.unit,
  );
  return first?.view.parameters[name];
}

/** The value that the last glTexParameter on the probe's unit and target gave, whatever texture was bound then. */
export function unitValue({ trace, probe, index, sampler }: Draw, name: StateName): StateValue | undefined {
  if (sampler && PARAMETERS[name].sampler) return undefined;
  return trace.writes.findLast(
    (write) =>
      write.index < index &&
      write.name === name &&
      write.holder.target === probe.target &&
      write.activeUnit === probe.unit &&
      "target" in write.call.step.on,
  )?.value;
}

/** The initial value, if one of these steps came after the parameter was last set. */
export function forgottenValue(draw: Draw, name: StateName, forgets: (step: Step) => boolean): StateValue | undefined {
  const since = writesBefore(draw, name).at(-1)?.index ?? Number.POSITIVE_INFINITY;
  const holder = supplierOf(draw, name);
  const happened = draw.trace.happenings.some(
    (each) => each.index > since && each.index < draw.index && each.holder === holder && forgets(each.step),
  );
  return happened ? initialParameters(holder.target)[name] : undefined;
}

function historySlips(profile: Profile, name: StateName): Slip[] {
  const short = shortName(name);
  const slip = (id: string, text: string, valueAt: Slip["valueAt"], more: Partial<Slip> = {}): Slip => ({
    kind: id,
    name,
    id,
    text: `${short} ${text}`,
    valueAt,
    ...more,
  });
  const never = (): boolean => false;
  const neighbour = NEIGHBOURS[name];
  const forgetters = Object.entries(FORGETTERS).filter(([id]) =>
    has(
      profile,
      ({ storage: "storage", generate_mipmap: "framebuffers", attach: "framebuffers" } as const)[id as "storage"],
    ),
  );
  return [
    slip("ignored", "were ignored", (draw) => initialParameters(draw.probe.target)[name]),
    slip(
      "stuck",
      "kept the value that it had before it was last set",
      (draw) => writesBefore(draw, name).at(-1)?.previous,
      { rule: "order.next-draw" },
    ),
    slip("stale", "were read at the first draw after a bind, and not again", (draw) => staleValue(draw, name), {
      rule: "order.next-draw",
      under: (condition) => Boolean(condition.target ?? condition.form ?? condition.unit ?? condition.sampler),
    }),
    ...(neighbour
      ? [
          slip(
            `as_${shortName(neighbour).toLowerCase()}`,
            `were ${shortName(neighbour)}`,
            (draw) => draw.view.parameters[neighbour],
            { kind: "neighbour" },
          ),
        ]
      : []),
    ...(has(profile, "samplers") && PARAMETERS[name].sampler
      ? [
          slip(
            "from_texture",
            "came from the texture although a sampler is bound",
            (draw) => draw.textureThen.parameters[name],
            { rule: "sampler.override", under: (condition) => !condition.sampler && !condition.form },
          ),
        ]
      : []),
    slip("kept_on_unit", "belonged to the unit, not to the texture", (draw) => unitValue(draw, name), {
      rule: "object.texture",
      under: never,
    }),
    ...(has(profile, "multitexture")
      ? [
          slip(
            "from_active_unit",
            "came from the texture on the active unit",
            (draw) => (draw.sampler ? undefined : draw.onActiveUnit.parameters[name]),
            { rule: "object.unit", under: never },
          ),
          slip(
            "from_first_unit",
            "came from the texture on unit 0",
            (draw) => (draw.sampler ? undefined : draw.onFirstUnit[name]),
            { rule: "object.unit", under: never },
          ),
        ]
      : []),
    ...forgetters.map(([id, forgets]) =>
      slip(`reset_by_${id}`, `were reset by ${id.replace("_", " ")}`, (draw) => forgottenValue(draw, name, forgets), {
        rule: "order.kept",
        under: never,
      }),
    ),
  ];
}

/** Each parameter × each way to get it wrong × each condition. */
export function parameterFaults(profile: Profile): Fault[] {
  const shared = drawConditions(profile);
  return stateNames(profile, false).flatMap((name) => {
    const rule = RULES[name];
    if (!rule) return [];
    const conditions = [
      ...shared.filter(({ filter }) => !filter || name !== "TEXTURE_MIN_FILTER"),
      ...entryConditions(profile, name),
    ];
    const [ignored, ...others] = historySlips(profile, name);
    return [ignored, ...valueSlips(profile, name), ...others].flatMap((slip) => {
      const effect: DrawEffect = {
        id: `${shortName(name).toLowerCase()}.${slip.id}`,
        text: slip.text,
        rule: slip.rule ?? rule,
        edit: (draw) => override(draw, { [name]: slip.valueAt(draw) ?? draw.view.parameters[name] }),
      };
      return [ALWAYS, ...conditions.filter(slip.under ?? (() => true))].map((condition) =>
        drawFault(effect, condition, whyUnseen(profile, slip, condition)),
      );
    });
  });
}
