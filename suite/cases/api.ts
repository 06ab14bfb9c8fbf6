import { has } from "../../oracle/gl/profile.js";
import { functionName, type Holder, type Step } from "../../oracle/steps.js";
import { getForms, setForms } from "../lowering/entry-points.js";
import { basics } from "./basics.js";
import { bind, get, set } from "./calls.js";
import { type Family, family, onceIf, product } from "./family.js";
import {
  canDraw,
  draw,
  drawableTargets,
  FIXED,
  holderOf,
  NEAREST,
  objectsOf,
  probeOf,
  type Scene,
  setUp,
  throughs,
  uploadOf,
} from "./scene.js";

const PLAIN: Scene = { parameters: NEAREST, about: [], edges: [], count: 8, lods: [-2] };

const setters = family("api", {
  params: ({ core }) =>
    throughs(core, "direct").flatMap((through) => {
      const on: Holder = holderOf({ parameters: {}, through });
      const entries = [
        ...setForms(core, on).map((form) => set(on, "TEXTURE_MAG_FILTER", "NEAREST", form)),
        ...getForms(core, on).map((form) => get(core, on, "TEXTURE_MAG_FILTER", form)),
      ];
      return entries.map((step) => ({ entry: { id: functionName(step).toLowerCase(), step } }));
    }),
  rules: ["api.functions"],
  level: "quick",
  claim: true,
  steps: ({ entry: { step } }): Step[] => [
    bind("TEXTURE_2D", 1),
    ...("sampler" in step.on ? [{ op: "createSampler", sampler: 1 } as const] : []),
    step,
  ],
});

const targets = family("api.draw", {
  params: ({ core }) => product({ target: drawableTargets(core) }),
  rules: ["api.functions", "filter.nearest"],
  level: "quick",
  claim: true,
  steps: ({ target }, scope) => draw(scope, { ...PLAIN, target }),
});

/** Without shaders the other cases draw with fixed function, so only a shader's own lookup shows that they are missing. */
const pipelines = family("api.pipeline", {
  params: ({ core }) =>
    product({
      way: [
        { id: "shaders", lookup: { fn: "bias" } },
        { id: "fixed", lookup: FIXED },
      ],
    }).filter(({ way }) => canDraw(core, { ...PLAIN, lookup: way.lookup })),
  rules: ["api.functions"],
  level: "quick",
  claim: true,
  steps: ({ way }, scope) => draw(scope, { ...PLAIN, lookup: way.lookup }),
});

const commands = [
  family("api.storage", {
    params: ({ core }) => onceIf(has(core, "storage")),
    rules: ["api.functions"],
    claim: true,
    steps: (_, scope) => draw(scope, { ...PLAIN, immutable: true }),
  }),
  family("api.generate_mipmap", {
    params: ({ core }) => onceIf(has(core, "framebuffers")),
    rules: ["api.functions"],
    claim: true,
    steps: (_, scope) => [...setUp(scope, PLAIN), { op: "generateMipmap", target: "TEXTURE_2D" }, probeOf(PLAIN)],
  }),
  family("api.multitexture", {
    params: ({ core }) => onceIf(has(core, "multitexture")),
    rules: ["api.functions"],
    claim: true,
    steps: (_, scope) => [...objectsOf(scope, { ...PLAIN, unit: 1 }), uploadOf(scope, PLAIN)],
  }),
];

export const api: Family[] = [targets, pipelines, setters, ...commands, ...basics];
