import { GL, type Value } from "../../oracle/gl/enums.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { SHAPES, TARGETS } from "../../oracle/gl/targets.js";
import type { Holder, Step } from "../../oracle/steps.js";
import { getForms, setForms } from "../lowering/entry-points.js";
import { bind, get, set } from "./calls.js";
import { type Family, family, onceIf, product } from "./family.js";
import { isPrimary, subjects, textureSubject } from "./holders.js";
import { refused } from "./setting.js";

const TEXTURE_2D: Holder = { target: "TEXTURE_2D" };
const DIRECTIONS = ["set", "get"] as const;

/** A call that is right but for its holder or parameter, through every setter or every getter. */
function everyForm(
  profile: Profile,
  direction: "set" | "get",
  on: Holder,
  pname: Value = "TEXTURE_MAG_FILTER",
): Step[] {
  if (direction === "get") return getForms(profile, on).map((form) => get(profile, on, pname, form));
  return setForms(profile, on).map((form) => ({ op: "set", on, form, pname, values: ["NEAREST"] }));
}

function unchanged(on: Holder, steps: Step[]): Step[] {
  return [{ op: "snapshot", on }, ...steps, { op: "snapshot", on }];
}

const BAD_TARGETS: readonly { id: string; value: Value }[] = [
  { id: "zero", value: 0 },
  { id: "neighbour", value: GL.TEXTURE_2D + 1 },
  { id: "high_bits", value: GL.TEXTURE_2D + 0x10000 },
  { id: "proxy", value: "PROXY_TEXTURE_2D" },
  { id: "cube_face", value: "TEXTURE_CUBE_MAP_POSITIVE_X" },
  { id: "buffer", value: "TEXTURE_BUFFER" },
];

const targets = family("error.target", {
  params: ({ core }) => {
    const foreign = TARGETS.filter((target) => !has(core, SHAPES[target].feature)).map((target) => ({
      id: SHAPES[target].id,
      value: target,
    }));
    return product({ target: [...BAD_TARGETS, ...foreign], direction: DIRECTIONS });
  },
  rules: ["error.target", "error.no-effect"],
  level: "quick",
  steps: ({ target, direction }, { core }) => [
    bind("TEXTURE_2D", 1),
    ...unchanged(TEXTURE_2D, everyForm(core, direction, { target: target.value })),
  ],
});

const BAD_PARAMETERS: readonly { id: string; value: Value; readable?: boolean }[] = [
  { id: "zero", value: 0 },
  { id: "neighbour", value: GL.TEXTURE_WRAP_T + 1 },
  { id: "high_bits", value: GL.TEXTURE_MAG_FILTER + 0x10000 },
  { id: "level_parameter", value: "TEXTURE_WIDTH" },
  { id: "resident", value: "TEXTURE_RESIDENT" },
  { id: "immutable_format", value: "TEXTURE_IMMUTABLE_FORMAT", readable: true },
  { id: "immutable_levels", value: "TEXTURE_IMMUTABLE_LEVELS", readable: true },
  { id: "target", value: "TEXTURE_TARGET", readable: true },
];

const parameters = family("error.pname", {
  params: ({ core }) =>
    product({ pname: BAD_PARAMETERS, subject: subjects(core), direction: DIRECTIONS }).filter(
      ({ pname, subject, direction }) =>
        direction === "set" || !subject.target || !(pname.readable || (pname.id === "resident" && has(core, "compat"))),
    ),
  rules: ["error.pname", "error.no-effect"],
  level: ({ subject }) => (isPrimary(subject) ? "quick" : "default"),
  steps: ({ pname, subject, direction }, { core }) => [
    ...subject.make,
    ...unchanged(subject.on, everyForm(core, direction, subject.on, pname.value)),
  ],
});

const STALE_NAMES = {
  texture: {
    zero: [],
    never_generated: [],
    never_bound: [{ op: "createTexture", texture: 2 }],
    deleted: [
      { op: "createTexture", target: "TEXTURE_2D", texture: 2 },
      { op: "deleteTexture", texture: 2 },
    ],
  },
  sampler: {
    zero: [],
    never_generated: [],
    deleted: [
      { op: "createSampler", sampler: 2 },
      { op: "deleteSampler", sampler: 2 },
    ],
  },
} satisfies Record<string, Record<string, Step[]>>;

const names = (["texture", "sampler"] as const).map((kind) =>
  family(`error.${kind}_name`, {
    params: ({ core, wide }) => {
      // WebGL's bindings throw for a null object before GL's rules apply.
      const states = Object.keys(STALE_NAMES[kind]).filter((state) => state !== "zero" || has(core, "native"));
      return product({
        state: has(wide, kind === "texture" ? "directAccess" : "samplers") ? states : [],
        direction: DIRECTIONS,
      });
    },
    rules: [`error.${kind}-name`, "error.no-effect"],
    level: "quick",
    steps: ({ state, direction }, { core, wide }) => {
      const profile = has(core, kind === "texture" ? "directAccess" : "samplers") ? core : wide;
      const name = state === "zero" ? 0 : 2;
      const before = (STALE_NAMES[kind] as Record<string, Step[]>)[state];
      return [
        bind("TEXTURE_2D", 1),
        ...before,
        ...unchanged(
          TEXTURE_2D,
          everyForm(profile, direction, kind === "texture" ? { texture: name } : { sampler: name }),
        ),
      ];
    },
  }),
);

const RECTANGLE_REFUSALS = [
  { id: "wrap", rule: "error.rectangle-wrap", pname: "TEXTURE_WRAP_T", value: "REPEAT" },
  { id: "filter", rule: "error.rectangle-filter", pname: "TEXTURE_MIN_FILTER", value: "LINEAR_MIPMAP_LINEAR" },
  { id: "level", rule: "error.rectangle-level", pname: "TEXTURE_BASE_LEVEL", value: 1 },
] as const;

/** Where rectangles come from the extension. Where the version has them, they are in the product with all targets. */
const rectangleExtension = family("error.rectangle", {
  params: ({ core, wide }) =>
    product({ refusal: has(wide, "rectangle") && !has(core, "rectangle") ? RECTANGLE_REFUSALS : [] }),
  rules: ({ refusal }) => [refusal.rule, "error.no-effect"],
  steps: ({ refusal: { pname, value } }) => {
    const { make, on } = textureSubject("TEXTURE_RECTANGLE");
    return [...make, ...unchanged(on, [set(on, pname, value, "i")])];
  },
});

const insideBegin = family("error.inside_begin", {
  params: ({ core }) =>
    product({ subject: has(core, "compat") ? subjects(core).filter(isPrimary) : [], direction: DIRECTIONS }),
  rules: ["error.inside-begin", "error.no-effect"],
  level: "quick",
  steps: ({ subject, direction }, { core }) => [
    ...subject.make,
    ...unchanged(
      subject.on,
      everyForm(core, direction, subject.on).map((step) => ({ ...step, insideBegin: true })),
    ),
  ],
});

const nothingBound = family("error.nothing_bound", {
  params: ({ core }) => onceIf(!has(core, "native")),
  rules: ["error.nothing-bound"],
  level: "quick",
  steps: (_, { core }) => DIRECTIONS.flatMap((direction) => everyForm(core, direction, TEXTURE_2D)),
});

export const errors: Family[] = [refused, targets, parameters, ...names, rectangleExtension, insideBegin, nothingBound];
