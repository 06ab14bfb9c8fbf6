import { isLowerLimit, LIMIT_ENUMS, type LimitName, offsetLimitsOf, sizeLimitOf } from "../../oracle/gl/limits.js";
import type { Profile } from "../../oracle/gl/profile.js";
import { SHAPES } from "../../oracle/gl/targets.js";
import type { Step } from "../../oracle/steps.js";
import { WINDOW_SIZE } from "../adapters/adapter.js";

type Demand = readonly [limit: LimitName, value: number];

function demandsOf(step: Step): Demand[] {
  if (step.op === "upload") {
    const { axes, layered } = SHAPES[step.target];
    const side = Math.max(...step.size.slice(0, axes)) * 2 ** (step.level ?? 0);
    return [[sizeLimitOf(step.target), side], ...(layered ? [["maxLayers", step.size[axes]] as const] : [])];
  }
  if (step.op !== "probe") return "unit" in step ? [["units", step.unit + 1]] : [];
  const { fn, stage, offset } = step.lookup;
  const demands: Demand[] = [
    ["maxViewport", WINDOW_SIZE],
    [stage === "fixed" ? "fixedUnits" : "units", Math.max(step.unit, step.companion ?? 0) + 1],
  ];
  if (!stage) demands.push(["fragmentUnits", step.companion === undefined ? 1 : 2]);
  if (offset) {
    const [low, high] = offsetLimitsOf(fn === "gather");
    const used = offset.slice(0, SHAPES[step.target].axes);
    demands.push([low, Math.min(...used)], [high, Math.max(...used)]);
  }
  return demands;
}

function unmet({ limits }: Profile, [name, value]: Demand): string | undefined {
  if (isLowerLimit(name) ? value >= limits[name] : value <= limits[name]) return undefined;
  if (name === "units" || name === "fixedUnits") return `needs ${value} texture units`;
  return `needs a ${LIMIT_ENUMS[name]} of ${value}, and it is ${limits[name]}`;
}

/** The first limit that a step goes beyond, as "needs ...". */
export function exceededLimit(profile: Profile, step: Step): string | undefined {
  return demandsOf(step)
    .map((demand) => unmet(profile, demand))
    .find(Boolean);
}

/** The same for the one limit that only several steps together can pass. */
export function exceededStack(profile: Profile, steps: readonly Step[]): string | undefined {
  let [depth, deepest] = [0, 0];
  for (const { op } of steps) {
    depth += Number(op === "pushAttrib") - Number(op === "popAttrib");
    deepest = Math.max(deepest, depth);
  }
  return unmet(profile, ["maxAttribDepth", deepest]);
}

function unitsOf(step: Step): number[] {
  const companion = step.op === "probe" && step.companion !== undefined ? [step.companion] : [];
  return "unit" in step ? [step.unit, ...companion] : [];
}

/**
 * Moves the steps of units that the context lacks to its highest ones, keeping their order. `isFixed` says that every
 * draw uses fixed function.
 */
export function fitUnits({ limits }: Profile, steps: readonly Step[], isFixed: boolean): readonly Step[] {
  const hasFixedDraw = isFixed || steps.some((step) => step.op === "probe" && step.lookup.stage === "fixed");
  const count = hasFixedDraw ? Math.min(limits.fixedUnits, limits.units) : limits.units;
  const used = [...new Set([0, ...steps.flatMap(unitsOf)])].sort((a, b) => b - a);
  if (used[0] < count || used.length > count) return steps;
  const moved = (unit: number): number => Math.min(unit, count - 1 - used.indexOf(unit));
  return steps.map((step) => {
    if (!("unit" in step)) return step;
    const companion = step.op === "probe" && step.companion !== undefined && { companion: moved(step.companion) };
    return { ...step, unit: moved(step.unit), ...companion };
  });
}
