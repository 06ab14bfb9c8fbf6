import { initialParameters, type StateValue, stateNames } from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import type { Step } from "../../oracle/steps.js";
import { activate, bind, bindSampler, get, otherValue, set, setAll } from "./calls.js";
import { type Family, family, onceIf, product, type Scope } from "./family.js";
import { targetsOf } from "./holders.js";
import {
  holderOf,
  NEAREST,
  probeOf,
  type Scene,
  setUp,
  targetOf,
  throughs,
  withParameters,
  wrapModes,
  wrapsOf,
} from "./scene.js";
import { type Showcase, samplerShowcases, showcases } from "./showcases.js";

/** The words in which a story about one parameter is told. `initial` and `value` draw differently. */
interface Telling {
  readonly initial: StateValue;
  readonly value: StateValue;
  /** A texture of the showcase, bound on a unit that is left active. */
  texture(name: number, unit?: number): Step[];
  /** A sampler with the showcase's state, and this value. */
  sampler(name: number, value: StateValue): Step[];
  bind(name: number): Step;
  set(value: StateValue, sampler?: number): Step;
  get(sampler?: number): Step;
  see(value: StateValue, unit?: number, companion?: number): Step;
}

function telling(scope: Scope, shown: Showcase): Telling {
  const target = targetOf(shown.scene);
  const [initial, value] = shown.values;
  const holder = (sampler?: number): Parameters<typeof set>[0] => (sampler ? { sampler } : { target });
  return {
    initial,
    value,
    texture: (name, unit) => setUp(scope, { ...shown.scene, name, unit }),
    sampler: (name, held) => [
      { op: "createSampler", sampler: name },
      ...setAll({ sampler: name }, { ...shown.scene.parameters, [shown.name]: held }),
    ],
    bind: (name) => bind(target, name),
    set: (next, sampler) => set(holder(sampler), shown.name, next),
    get: (sampler) => get(scope.core, holder(sampler), shown.name),
    see: (seen, unit, companion) => ({ ...shown.probe(seen, unit), ...(companion !== undefined && { companion }) }),
  };
}

interface Story {
  readonly id: string;
  readonly rule: RuleId;
  readonly possible?: (profile: Profile, shown: Showcase) => boolean;
  readonly steps: (t: Telling) => Step[];
}

const hasUnits = (profile: Profile): boolean => has(profile, "multitexture");
/** One shader reads both units with one type of sampler. */
const drawsTwo = (profile: Profile, shown: Showcase): boolean =>
  has(profile, "shaders") &&
  !shown.scene.lookup?.stage &&
  shown.name !== "TEXTURE_COMPARE_MODE" &&
  shown.name !== "DEPTH_STENCIL_TEXTURE_MODE";

const TEXTURE_STORIES: readonly Story[] = [
  {
    id: "next_texture",
    rule: "object.texture",
    steps: (t) => [
      ...t.texture(1),
      t.set(t.value),
      t.see(t.value),
      ...t.texture(2),
      t.see(t.initial),
      t.get(),
      t.bind(1),
      t.see(t.value),
      t.get(),
    ],
  },
  {
    id: "unbound_before_draw",
    rule: "object.texture",
    steps: (t) => [
      ...t.texture(1),
      ...t.texture(2),
      t.see(t.initial),
      t.bind(1),
      t.set(t.value),
      t.bind(2),
      t.see(t.initial),
      t.bind(1),
      t.see(t.value),
    ],
  },
  {
    id: "other_unit_active",
    rule: "object.unit",
    possible: hasUnits,
    steps: (t) => [
      ...t.texture(1, 0),
      ...t.texture(2, 1),
      t.set(t.value),
      activate(0),
      t.see(t.initial, 0),
      t.see(t.value, 1),
      t.get(),
      t.set(t.value),
      activate(1),
      t.set(t.initial),
      t.see(t.value, 0),
      t.see(t.initial, 1),
    ],
  },
  {
    id: "on_two_units",
    rule: "object.texture",
    possible: hasUnits,
    steps: (t) => [
      ...t.texture(1, 0),
      activate(1),
      t.bind(1),
      t.see(t.initial, 0),
      t.set(t.value),
      t.see(t.value, 0),
      t.see(t.value, 1),
      activate(0),
      t.set(t.initial),
      t.see(t.initial, 1),
    ],
  },
  {
    id: "two_in_one_draw",
    rule: "object.unit",
    possible: drawsTwo,
    steps: (t) => [
      ...t.texture(1, 0),
      ...t.texture(2, 1),
      t.set(t.value),
      t.see(t.initial, 0, 1),
      t.see(t.value, 1, 0),
    ],
  },
  {
    id: "deleted_and_made_again",
    rule: "object.delete",
    steps: (t) => [
      ...t.texture(1),
      t.set(t.value),
      t.see(t.value),
      { op: "deleteTexture", texture: 1 },
      ...t.texture(1),
      t.see(t.initial),
      t.get(),
    ],
  },
];

const SAMPLER_STORIES: readonly Story[] = [
  {
    id: "overrides",
    rule: "sampler.override",
    steps: (t) => [
      ...t.texture(1),
      t.set(t.value),
      t.see(t.value),
      ...t.sampler(1, t.initial),
      bindSampler(0, 1),
      t.see(t.initial),
      t.get(),
      t.set(t.initial),
      t.set(t.value, 1),
      t.see(t.value),
      t.get(),
    ],
  },
  {
    id: "unbound",
    rule: "sampler.unbind",
    steps: (t) => [
      ...t.texture(1),
      ...t.sampler(1, t.value),
      bindSampler(0, 1),
      t.see(t.value),
      bindSampler(0, 0),
      t.see(t.initial),
      bindSampler(0, 1),
      t.see(t.value),
    ],
  },
  {
    id: "texture_edited_beneath",
    rule: "sampler.unbind",
    steps: (t) => [
      ...t.texture(1),
      ...t.sampler(1, t.initial),
      bindSampler(0, 1),
      t.see(t.initial),
      t.set(t.value),
      t.see(t.initial),
      t.get(1),
      bindSampler(0, 0),
      t.see(t.value),
    ],
  },
  {
    id: "deleted",
    rule: "sampler.unbind",
    steps: (t) => [
      ...[
        ...t.texture(2, 1),
        ...t.texture(1, 0),
        ...t.sampler(1, t.value),
        bindSampler(0, 1),
        bindSampler(1, 1),
        t.see(t.value, 1),
      ],
      ...[
        { op: "deleteSampler", sampler: 1 } as const,
        t.see(t.initial, 1),
        t.see(t.initial, 0),
        ...t.sampler(1, t.value),
        t.see(t.initial, 0),
      ],
    ],
  },
  {
    id: "switched",
    rule: "sampler.override",
    steps: (t) => [
      ...t.texture(1),
      ...t.sampler(1, t.value),
      ...t.sampler(2, t.initial),
      bindSampler(0, 1),
      t.see(t.value),
      bindSampler(0, 2),
      t.see(t.initial),
      t.set(t.initial, 1),
      t.set(t.value, 2),
      bindSampler(0, 1),
      t.see(t.initial),
    ],
  },
  {
    id: "texture_switched",
    rule: "sampler.override",
    steps: (t) => [
      ...t.texture(2),
      ...t.texture(1),
      ...t.sampler(1, t.value),
      bindSampler(0, 1),
      t.see(t.value),
      t.bind(2),
      t.see(t.value),
      bindSampler(0, 0),
      t.bind(1),
      t.see(t.initial),
    ],
  },
  {
    id: "shared",
    rule: "sampler.shared",
    steps: (t) => [
      ...[
        ...t.texture(3, 2),
        ...t.texture(2, 1),
        ...t.texture(1, 0),
        ...t.sampler(1, t.initial),
        bindSampler(1, 1),
        bindSampler(2, 1),
        t.see(t.initial, 1),
        t.see(t.initial, 2),
      ],
      ...[t.set(t.value, 1), t.see(t.value, 2), t.see(t.value, 1), t.see(t.initial, 0)],
    ],
  },
  {
    id: "one_texture_two_ways",
    rule: "sampler.shared",
    possible: drawsTwo,
    steps: (t) => [
      ...t.texture(1, 0),
      activate(1),
      t.bind(1),
      ...t.sampler(1, t.value),
      bindSampler(1, 1),
      t.see(t.initial, 0, 1),
      t.see(t.value, 1, 0),
      bindSampler(0, 1),
      bindSampler(1, 0),
      t.see(t.value, 0, 1),
      t.see(t.initial, 1, 0),
    ],
  },
];

function stories(topic: string, told: readonly Story[], among: (scope: Scope) => Showcase[]): Family {
  return family(topic, {
    params: (scope) =>
      product({ story: told, shown: among(scope) }).filter(
        ({ story, shown }) => story.possible?.(scope.wide, shown) ?? true,
      ),
    rules: ({ story, shown }) => [story.rule, shown.rule],
    level: ({ shown }) => (shown.name === "TEXTURE_MAG_FILTER" ? "quick" : "default"),
    steps: ({ story, shown }, scope) => story.steps(telling(scope, shown)),
  });
}

/** The second unit, the last that ES 2.0 promises, the last of 16, and the last that ES 3.0 promises. */
function unitsOf(profile: Profile, shown: Showcase): number[] {
  if (!has(profile, "multitexture")) return [];
  if (!has(profile, "shaders") || shown.scene.lookup?.stage) return [1];
  return has(profile, "modern") ? [1, 7, 15, 31] : [1, 7];
}

const units = family("object.unit", {
  params: (scope) =>
    showcases(scope).flatMap((shown) =>
      product({
        unit: unitsOf(scope.wide, shown),
        shown: [shown],
        through: samplerShowcases(scope).includes(shown) ? throughs(scope.core) : [undefined],
      }),
    ),
  rules: ({ shown }) => ["object.unit", shown.rule],
  steps: ({ unit, shown, through }, scope) => {
    const on = through ? { sampler: 1 } : { target: targetOf(shown.scene) };
    const values = [...shown.values.slice(1), shown.values[0]];
    return [
      ...setUp(scope, { ...shown.scene, unit, through }),
      ...values.flatMap((value) => [set(on, shown.name, value), shown.probe(value, unit)]),
    ];
  },
});

/** Drivers take other paths for some sizes. Powers of two mostly share the routines of the usual size. */
const sizes = family("object.size", {
  params: (scope) =>
    product({ size: ["large", "thin", "npot"], shown: showcases(scope), through: throughs(scope.core) }).filter(
      ({ size, shown, through }) =>
        (!through || samplerShowcases(scope).includes(shown)) &&
        // The combinations bring the parameters of colour textures to every size.
        (shown.scene.format !== undefined || size === "large") &&
        (size !== "npot" || (has(scope.core, "npotSampling") && shown.name === "TEXTURE_COMPARE_MODE")),
    ),
  rules: ({ shown }) => [shown.rule],
  steps: ({ size, shown, through }, scope) => {
    const scene: Scene = { ...shown.scene, size, through };
    const probeAt = (value: StateValue): Step => probeOf(withParameters(scene, { [shown.name]: value }));
    return [
      ...setUp(scope, scene),
      ...shown.values.flatMap((value) => [set(holderOf(scene), shown.name, value), probeAt(value)]),
    ];
  },
});

/** A texture on each target of one unit. What is set on one must not show on another. */
const targets = family("object.targets", {
  params: ({ core }) =>
    product({
      kind: targetsOf(core).length < 2 ? [] : has(core, "native") ? ["named", "default"] : ["named"],
      target: targetsOf(core),
    }),
  rules: ({ kind }) => [kind === "default" ? "object.default" : "object.texture"],
  steps: ({ kind, target }, { core }) => {
    const all = targetsOf(core);
    const snapshots = all.map((each): Step => ({ op: "snapshot", on: { target: each } }));
    const changes = stateNames(core, false).flatMap((name): Step[] => {
      const value = otherValue(core, name, initialParameters(target)[name], target);
      return value === undefined ? [] : [{ ...set({ target }, name, value), role: "quiet" }];
    });
    return [
      ...(kind === "named" ? all.map((each, index) => bind(each, index + 1)) : []),
      ...snapshots,
      ...changes,
      ...snapshots,
    ];
  },
});

function clamped({ core }: Scope, more: Partial<Scene> = {}): Scene {
  const target = more.target ?? "TEXTURE_2D";
  return {
    parameters: { ...NEAREST, ...wrapsOf(target, () => wrapModes(core, target)[1]) },
    count: 24,
    lods: [-2],
    ...more,
  };
}

/** Parameters of the default texture show in a draw, on every unit, and are not those of another target's or of a named one. */
const defaults = family("object.default_texture", {
  params: ({ core }) => onceIf(has(core, "native")),
  rules: ["object.default"],
  level: "quick",
  steps: (_, scope) => {
    const scene = clamped(scope, { name: 0 });
    const others = targetsOf(scope.core)
      .slice(1, 2)
      .flatMap((target) => setAll({ target }, { TEXTURE_MAG_FILTER: "LINEAR", TEXTURE_WRAP_S: "REPEAT" }));
    const named: Scene = { ...scene, name: 1, parameters: NEAREST };
    const elsewhere = hasUnits(scope.core) ? [probeOf({ ...scene, unit: 1 })] : [];
    return [
      ...setUp(scope, scene),
      ...others,
      probeOf(scene),
      ...elsewhere,
      ...setUp(scope, named),
      probeOf(named),
      bind("TEXTURE_2D", 0),
      probeOf(scene),
    ];
  },
});

/** What takes a deleted texture's place is the default texture, which has no image. */
const deleted = family("object.deleted_while_bound", {
  params: ({ core }) => product({ unit: hasUnits(core) ? [0, 1] : [0] }),
  rules: ["object.delete"],
  level: "quick",
  steps: ({ unit }, scope): Step[] => {
    const scene = clamped(scope, unit > 0 ? { unit } : {});
    const [leave, back] = unit > 0 ? [[activate(0), bind("TEXTURE_2D", 1)], [activate(unit)]] : [[], []];
    return [
      ...setUp(scope, scene),
      probeOf(scene),
      ...leave,
      { op: "deleteTexture", texture: 1 },
      probeOf(scene),
      ...back,
      get(scope.core, { target: "TEXTURE_2D" }, "TEXTURE_MAG_FILTER"),
    ];
  },
});

export const objects: Family[] = [
  stories("object", TEXTURE_STORIES, showcases),
  stories("sampler", SAMPLER_STORIES, samplerShowcases),
  units,
  sizes,
  targets,
  defaults,
  deleted,
];
