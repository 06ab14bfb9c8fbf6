import type { Feature } from "../../oracle/gl/features.js";
import { PARAMETERS, type StateValue, stateNames } from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { mipSize, SHAPES } from "../../oracle/gl/targets.js";
import { range } from "../../oracle/math.js";
import type { Step, UploadStep } from "../../oracle/steps.js";
import { setForms } from "../lowering/entry-points.js";
import { bind, canCarry, get, otherValue, quietSet, set } from "./calls.js";
import { type Family, family, onceIf, product, type Scope } from "./family.js";
import { FLAT } from "./level.js";
import {
  drawableTargets,
  holderOf,
  NEAREST,
  objectsOf,
  parametersOf,
  probeOf,
  type Scene,
  settingsOf,
  setUp,
  type Through,
  targetOf,
  throughs,
  uploadOf,
} from "./scene.js";
import { type Showcase, showcaseFor, showcases } from "./showcases.js";

function ways(scope: Scope): { shown: Showcase; through: Through }[] {
  return product({ shown: showcases(scope), through: throughs(scope.core, "direct") }).filter(
    ({ shown, through }) => through !== "sampler" || PARAMETERS[shown.name].sampler,
  );
}

/** A walk over `count` values that takes every step from one to another exactly once, from 0 and back to it. */
export function everyTransition(count: number): number[] {
  if (count < 2) return [0];
  const last = count - 1;
  return [...everyTransition(last), ...range(1, last - 1).flatMap((other) => [last, other]), last, 0];
}

const transitions = family("order.between_draws", {
  // A bound sampler must not keep the texture's own parameters from being looked at again.
  params: (scope) => product({ shown: showcases(scope), through: throughs(scope.core, "direct") }),
  rules: ({ shown }) => ["order.next-draw", shown.rule],
  level: ({ shown, through }) =>
    through === "direct" ? "full" : !through && shown.values.length < 4 ? "quick" : "default",
  steps: ({ shown, through }, scope) => {
    const { probe } = shown.amongAll;
    const scene = { ...shown.amongAll.scene, through };
    const [first, ...rest] = everyTransition(shown.values.length).map((index) => shown.values[index]);
    return [
      ...setUp(scope, scene),
      probe(first),
      ...rest.flatMap((value) => [set(holderOf(scene, shown.name), shown.name, value), probe(value)]),
    ];
  },
});

/** Drivers mark state as changed target by target. */
const onTargets = family("order.change", {
  params: (scope) =>
    drawableTargets(scope.core)
      .flatMap((target) =>
        product({
          target: [target],
          shown: stateNames(scope.core, false).flatMap((name) => showcaseFor(scope, name, target)),
        }),
      )
      .filter(({ shown }) => shown.values.length > 1),
  rules: ({ shown }) => ["order.next-draw", shown.rule],
  steps: ({ shown }, scope) => {
    const [initial, value] = shown.values;
    return [
      ...setUp(scope, shown.scene),
      shown.probe(initial),
      set(holderOf(shown.scene), shown.name, value),
      shown.probe(value),
    ];
  },
});

/** Every value through one function, each after a draw. glTextureParameter must not need the texture's unit active. */
const entries = family("entry", {
  params: (scope) =>
    ways(scope).flatMap(({ shown, through }) =>
      setForms(scope.core, holderOf({ ...shown.scene, through }))
        .filter((form) => shown.values.slice(1).some((value) => canCarry(form, shown.name, value)))
        .map((form) => ({ shown, through, form })),
    ),
  rules: ({ shown, through }) => ["set.forms", shown.rule, ...(through === "direct" ? (["set.direct"] as const) : [])],
  steps: ({ shown, through, form }, scope) => {
    const { probe } = shown.amongAll;
    const scene = { ...shown.amongAll.scene, through };
    const values = [...shown.values.slice(1), shown.values[0]].filter((value) => canCarry(form, shown.name, value));
    const away: Step[] = through === "direct" ? [{ op: "activeTexture", unit: 1 }, bind(targetOf(scene), 2)] : [];
    const change = (value: StateValue): Step => ({ ...set(holderOf(scene), shown.name, value, form), role: "setup" });
    return [
      ...setUp(scope, scene),
      ...away,
      probe(shown.values[0]),
      ...values.flatMap((value) => [change(value), probe(value)]),
    ];
  },
});

interface Stage {
  readonly scope: Scope;
  readonly shown: Showcase;
  readonly scene: Scene;
  readonly upload: UploadStep;
}

/** Something that happens to a texture after its parameter was set and used. */
interface Event {
  readonly id: string;
  readonly possible?: (profile: Profile, scene: Scene) => boolean;
  /** It may come from an extension. */
  readonly needs?: Feature;
  readonly steps: (stage: Stage) => Step[];
}

const is2D = (scene: Scene): boolean => targetOf(scene) === "TEXTURE_2D";
/** What only a colour texture can go through happens to others while they are defined as one. */
const asColor =
  (happen: (upload: UploadStep) => Step[]) =>
  ({ scene, upload }: Stage): Step[] =>
    scene.format ? [{ ...upload, format: "RGBA" }, ...happen({ ...upload, format: "RGBA" }), upload] : happen(upload);
/** An image of one colour hides most parameters, so the pattern is put back through the call that disturbs least. */
const refill = (upload: UploadStep): Step => ({ ...upload, via: "subImage", seed: 2 });
const flatBase = (upload: UploadStep, via: UploadStep["via"]): Step => ({ ...upload, levels: 1, color: FLAT, via });

const EVENTS: readonly Event[] = [
  { id: "upload", steps: ({ upload }) => [{ ...upload, seed: 2 }] },
  {
    id: "resize",
    steps: ({ upload }) => [
      { ...upload, levels: 1, size: mipSize(SHAPES[upload.target], upload.size, 1) },
      { ...upload, seed: 2 },
    ],
  },
  {
    id: "new_format",
    possible: (_, scene) => !scene.format,
    steps: ({ upload }) => [
      { ...upload, format: "RGB" },
      { ...upload, seed: 2 },
    ],
  },
  {
    id: "sub_image",
    possible: (profile, scene) => targetOf(scene) !== "TEXTURE_3D" || has(profile, "texture3D"),
    steps: ({ upload }) => [refill(upload)],
  },

  {
    id: "generate_mipmap",
    needs: "framebuffers",
    possible: (profile, scene) => targetOf(scene) !== "TEXTURE_3D" || has(profile, "texture3D"),
    steps: asColor((upload) => [{ op: "generateMipmap", target: upload.target }, refill(upload)]),
  },
  {
    id: "copy",
    possible: (_, scene) => is2D(scene),
    steps: ({ upload }) => [flatBase({ ...upload, format: "RGB" }, "copy"), { ...upload, seed: 2 }],
  },
  {
    id: "copy_sub_image",
    possible: (_, scene) => is2D(scene) && !scene.format,
    steps: ({ upload }) => [flatBase(upload, "copySubImage"), refill(upload)],
  },
  {
    id: "attach",
    needs: "framebuffers",
    possible: (_, scene) => is2D(scene),
    steps: asColor(() => [{ op: "attach", texture: 1 }]),
  },
  {
    id: "blit",
    needs: "blit",
    // Level 0 is no complete attachment while it lies below the base level.
    possible: (_, scene) => is2D(scene) && !parametersOf(scene).TEXTURE_BASE_LEVEL,
    steps: asColor(() => [{ op: "attach", texture: 1, blit: true }]),
  },
  { id: "rebind", steps: ({ upload }) => [bind(upload.target, 2), bind(upload.target, 0), bind(upload.target, 1)] },
  {
    id: "refused_call",
    steps: ({ shown, upload }) => {
      const isEnum = PARAMETERS[shown.name].kind === "enum";
      const pname = isEnum || PARAMETERS[shown.name].kind === "level" ? shown.name : "TEXTURE_MIN_FILTER";
      return [{ op: "set", on: { target: upload.target }, form: "i", pname, values: [-1], role: "quiet" }];
    },
  },
  {
    id: "other_parameters",
    steps: ({ scope, shown, scene, upload }) => {
      const current = parametersOf(scene);
      const others = stateNames(scope.core, false).filter((name) => name !== shown.name);
      return others.flatMap((name) =>
        [otherValue(scope.core, name, current[name]) as StateValue, current[name]].map((value) =>
          quietSet({ target: upload.target }, name, value),
        ),
      );
    },
  },
  {
    id: "pop_attrib",
    possible: (profile) => has(profile, "compat"),
    steps: ({ shown, upload }) => [
      { op: "pushAttrib" },
      set({ target: upload.target }, shown.name, shown.values[0]),
      shown.probe(shown.values[0]),
      { op: "popAttrib" },
      // Where the pop may leave either value, the next setter must still be heeded.
      ...(PARAMETERS[shown.name].ungrouped ? [set({ target: upload.target }, shown.name, shown.values[1])] : []),
    ],
  },
];

function showing(shown: Showcase): Scene {
  return { ...shown.scene, parameters: { ...shown.scene.parameters, [shown.name]: shown.values[1] } };
}

const kept = family("order.after", {
  params: (scope) =>
    product({ event: EVENTS, shown: showcases(scope) }).filter(
      ({ event, shown }) => has(scope.wide, event.needs) && (event.possible?.(scope.core, showing(shown)) ?? true),
    ),
  rules: ({ event, shown }) => [
    event.id === "pop_attrib"
      ? "order.attributes"
      : event.id === "other_parameters"
        ? "set.isolated"
        : event.id === "refused_call"
          ? "error.no-effect"
          : "order.kept",
    shown.rule,
  ],
  level: ({ event, shown }) => (event.id === "upload" && shown.values.length < 4 ? "quick" : "default"),
  steps: ({ event, shown }, scope) => {
    const [, value] = shown.values;
    const upload = uploadOf(scope, shown.scene);
    const on = holderOf(shown.scene);
    const happening = event.steps({ scope, shown, scene: shown.scene, upload });
    return [
      ...setUp(scope, shown.scene),
      set(on, shown.name, value),
      shown.probe(value),
      ...happening,
      shown.probe(value),
      get(scope.core, on, shown.name),
    ];
  },
});

const poppedBinding = family("order.pop_attrib.binding", {
  params: ({ core }) => onceIf(has(core, "compat")),
  rules: ["order.attributes"],
  steps: (_, scope) => {
    const scene: Scene = { about: [], edges: [], count: 8, parameters: NEAREST };
    const other = [
      ...objectsOf(scope, { ...scene, name: 2 }),
      { ...uploadOf(scope, scene), seed: 2 },
      ...settingsOf(scene),
    ];
    return [
      ...other,
      ...setUp(scope, scene),
      { op: "pushAttrib" },
      bind("TEXTURE_2D", 2),
      { op: "popAttrib" },
      probeOf(scene),
    ];
  },
});

const beforeUpload = family("order.before_upload", {
  params: (scope) =>
    ways(scope).flatMap((way) =>
      product({
        shown: [way.shown],
        through: [way.through],
        as: has(scope.core, "storage") && !way.through ? [undefined, "storage"] : [undefined],
      }),
    ),
  rules: ({ shown }) => ["order.kept", shown.rule],
  steps: ({ shown, through, as }, scope) => {
    const scene = { ...shown.scene, through, immutable: as === "storage" };
    const [, value] = shown.values;
    return [
      ...objectsOf(scope, scene),
      ...settingsOf(scene),
      set(holderOf(scene), shown.name, value),
      uploadOf(scope, scene),
      shown.probe(value),
    ];
  },
});

/** Several changes with no draw between them, some of which change nothing. */
const repeated = family("order.twice", {
  params: ways,
  rules: ({ shown }) => ["order.next-draw", shown.rule],
  steps: ({ shown, through }, scope) => {
    const scene = { ...shown.scene, through };
    const [initial, value] = shown.values;
    const change = (...values: StateValue[]): Step[] => [
      ...values.map((each) => set(holderOf(scene), shown.name, each)),
      shown.probe(values.at(-1) as StateValue),
    ];
    return [
      ...setUp(scope, scene),
      ...change(value, initial),
      ...change(value, value),
      ...change(initial, value),
      ...change(value, initial, initial),
    ];
  },
});

export const order: Family[] = [transitions, entries, kept, poppedBinding, beforeUpload, repeated, onTargets];
