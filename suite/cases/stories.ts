import { PARAMETERS, type StateValue } from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import type { Step } from "../../oracle/steps.js";
import { activate, bind, bindSampler, get, set, setAll } from "./calls.js";
import { type Family, family, product, type Scope } from "./family.js";
import { setUp, targetOf } from "./scene.js";
import { type Showcase, samplerShowcases, showcases } from "./showcases.js";

/** The words in which a story about one parameter is told. `initial` and `value` draw differently. */
interface Telling {
  readonly initial: StateValue;
  readonly value: StateValue;
  /** A texture of the showcase, bound on a unit that is left active. */
  texture(name: number, unit?: number): Step[];
  /** A sampler with the showcase's state, and this value. */
  sampler(name: number, value?: StateValue): Step[];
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
      ...setAll({ sampler: name }, { ...shown.scene.parameters, ...(held !== undefined && { [shown.name]: held }) }),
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
  {
    id: "other_deleted",
    rule: "object.delete",
    steps: (t) => [
      ...t.texture(2),
      ...t.texture(1),
      t.set(t.value),
      { op: "deleteTexture", texture: 2 },
      t.see(t.value),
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
    id: "one_on_each_unit",
    rule: "sampler.shared",
    steps: (t) => [
      ...t.texture(2, 1),
      ...t.texture(1, 0),
      ...t.sampler(1, t.value),
      bindSampler(0, 1),
      t.see(t.initial, 1),
      ...t.sampler(2, t.initial),
      bindSampler(1, 2),
      t.see(t.initial, 1),
      t.see(t.value, 0),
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

/** For the parameters that a sampler does not have. */
const TEXTURE_STATE_STAYS: Story = {
  id: "texture_state_stays",
  rule: "sampler.override",
  possible: (profile, { name }) => has(profile, "samplers") && !PARAMETERS[name].sampler,
  steps: (t) => [
    ...t.texture(1),
    t.set(t.value),
    ...t.sampler(1),
    bindSampler(0, 1),
    t.see(t.value),
    t.set(t.initial),
    t.see(t.initial),
  ],
};

function storiesOf(topic: string, told: readonly Story[], among: (scope: Scope) => Showcase[]): Family {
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

/** Which object a parameter belongs to, told once for each parameter. */
export const stories: Family[] = [
  storiesOf("object", TEXTURE_STORIES, showcases),
  storiesOf("sampler", SAMPLER_STORIES, samplerShowcases),
  storiesOf("sampler", [TEXTURE_STATE_STAYS], showcases),
];
