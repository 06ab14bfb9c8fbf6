import { PRECISIONS } from "../../oracle/bounds/precision.js";
import { FORMATS, hasStencil, valueRange } from "../../oracle/gl/formats.js";
import { goldenImage } from "../../oracle/sampler/sample.js";
import type { Image } from "../../oracle/state/images.js";
import type { View } from "../../oracle/state/view.js";
import type { Step } from "../../oracle/steps.js";
import type { Case } from "../cases/family.js";
import type { Capabilities } from "../lowering/capabilities.js";
import { planCase } from "../runner/attempt.js";
import { frameOf, imageNames, type Picture, settled } from "./picture.js";

export interface Golden extends Picture {
  readonly name: string;
  /** The index of its probe among the steps. */
  readonly step: number;
}

/** A case's steps as the profile would run them and a golden for each probe, or why the profile cannot run it. */
export function goldensOf(
  capabilities: Capabilities,
  testCase: Case,
): { steps: readonly Step[]; goldens: Golden[] } | { skipped: string } {
  const plan = planCase({ capabilities, precision: PRECISIONS.default }, testCase);
  if ("status" in plan) return { skipped: plan.message };
  const goldens = [...imageNames(testCase.id, plan.steps)].map(([step, name]): Golden => {
    const { view } = plan.expectations[step] as { view: View };
    const values: number[] = [];
    for (const color of goldenImage(view)) for (const value of color) values.push(settled(value));
    return { name, step, ...frameOf(capabilities, view), values };
  });
  return { steps: plan.steps, goldens };
}

/** The texels in the order of memory, so that the slices of a 3D or array image lie one below the other. */
export function texturePicture({ format: name, extent, texels }: Image): Picture {
  const format = FORMATS[name];
  const range = valueRange(format);
  return {
    width: extent[0],
    height: extent[1] * extent[2],
    ranges: [range, hasStencil(format) ? [0, 255] : range, range, range],
    values: Array.from(texels ?? [], settled),
  };
}
