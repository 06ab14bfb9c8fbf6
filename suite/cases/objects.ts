import { initialParameters, stateNames } from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import type { Step } from "../../oracle/steps.js";
import { activate, bind, get, otherValue, quietSet, set, setAll } from "./calls.js";
import { type Family, family, onceIf, product, type Scope } from "./family.js";
import { targetsOf } from "./holders.js";
import {
  draw,
  holderOf,
  NEAREST,
  probeAfter,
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
      ...setUp(scope, { ...shown.amongAll.scene, unit, through }),
      ...values.flatMap((value) => [set(on, shown.name, value), shown.amongAll.probe(value, unit)]),
    ];
  },
});

/** The cases above keep to texel centres, so these look closely at the highest units. */
const highUnits = family("combo.unit", {
  params: ({ core }) => product({ unit: has(core, "modern") ? [15, 31] : [] }),
  rules: ["object.unit", "filter.nearest"],
  steps: ({ unit }, scope) => draw(scope, { target: "TEXTURE_3D", unit, parameters: NEAREST, edges: [], count: 36 }),
});

/** Drivers take other paths for some sizes. Powers of two mostly share the routines of the usual size. */
const sizes = family("object.size", {
  params: (scope) =>
    product({
      size: ["large", "thin", "npot", "square"],
      shown: showcases(scope),
      through: throughs(scope.core),
    }).filter(
      ({ size, shown, through }) =>
        (!through || samplerShowcases(scope).includes(shown)) &&
        // The combinations bring the parameters of colour textures to every size.
        (shown.scene.format !== undefined || size === "large") &&
        (size !== "npot" || has(scope.core, "npotSampling")),
    ),
  rules: ({ shown }) => [shown.rule],
  steps: ({ size, shown, through }, scope) => {
    const scene: Scene = { ...shown.amongAll.scene, size, through };
    const steps = setUp(scope, scene);
    for (const value of shown.values) {
      steps.push(set(holderOf(scene), shown.name, value));
      steps.push(probeAfter(scope, steps, withParameters(scene, { [shown.name]: value })));
    }
    return steps;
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
      return value === undefined ? [] : [quietSet({ target }, name, value)];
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
    about: [],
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
    const elsewhere = has(scope.core, "multitexture") ? [probeOf({ ...scene, unit: 1 })] : [];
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
  params: ({ core }) => product({ unit: has(core, "multitexture") ? [0, 1] : [0] }),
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

export const objects: Family[] = [units, highUnits, sizes, targets, defaults, deleted];
