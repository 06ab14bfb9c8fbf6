import { isParameter, PARAMETERS, SWIZZLE_NAMES } from "../../oracle/gl/parameters.js";
import type { Profile } from "../../oracle/gl/profile.js";
import { findHolder } from "../../oracle/state/addressing.js";
import { runStep } from "../../oracle/state/machine.js";
import { boundTexture, type Context, newContext, obtain, type ParameterHolder } from "../../oracle/state/objects.js";
import { isRefused } from "../../oracle/state/outcome.js";
import type { View } from "../../oracle/state/view.js";
import type { GetStep, SetStep, Step } from "../../oracle/steps.js";
import {
  callTraits,
  familyOf,
  formatTraits,
  needsRounding,
  type Trait,
  targetTraits,
  traitsAmong,
  valueTraits,
  viewTraits,
} from "./traits.js";

/** What one step does, and what happened before to the objects that it uses. */
export interface Circumstances {
  readonly traits: ReadonlySet<Trait>;
  readonly holders: readonly ParameterHolder[];
  /** For a getter or a snapshot, the setter whose effect it reads. */
  readonly setter?: number;
  readonly view?: View;
}

interface Setting {
  readonly index: number;
  readonly step: SetStep;
  readonly traits: readonly Trait[];
  readonly subject: readonly Trait[];
}

interface Past {
  /** The last call that addressed each piece of state, even if it was refused. */
  readonly settings: Map<unknown, Setting>;
  readonly events: Set<Trait>;
}

/** Steps that matter beyond the objects they name. */
const CONTEXT_EVENTS: readonly Step["op"][] = ["deleteTexture", "deleteSampler", "popAttrib"];

function holdersOf(context: Context, step: Step): ParameterHolder[] {
  const holders = (): (ParameterHolder | undefined)[] => {
    if ("on" in step) return [findHolder(context, step.on).holder];
    if (step.op === "probe")
      return [boundTexture(context, step.target, step.unit), context.units.get(step.unit)?.sampler];
    if ("texture" in step) return [context.textures.get(step.texture)];
    if ("sampler" in step) return [context.samplers.get(step.sampler)];
    return "target" in step ? [boundTexture(context, step.target)] : [];
  };
  return holders().filter((holder) => holder !== undefined);
}

function piecesOf({ pname }: SetStep | GetStep): readonly unknown[] {
  return pname === "TEXTURE_SWIZZLE_RGBA" ? SWIZZLE_NAMES : [pname];
}

/** A conversion goes wrong for every parameter that needs it, and a wrong object for every parameter at all. */
function subjectOf(step: SetStep | GetStep, rule: string, setter?: SetStep): Trait[] {
  if (/^error\.(target|.*-name|inside-begin|nothing-bound)$/.test(rule)) return [rule];
  if (setter && needsRounding(setter)) return [];
  const isFloat = isParameter(step.pname) && PARAMETERS[step.pname].kind === "float";
  return [isFloat && rule === "query.conversion" ? "float state" : familyOf(step.pname)];
}

function earlier(traits: Iterable<Trait>): Trait[] {
  return [...traits].map((trait) => `earlier ${trait}`);
}

export function circumstancesOf(profile: Profile, steps: readonly Step[]): Circumstances[] {
  const context = newContext(profile);
  const pasts = new Map<ParameterHolder | undefined, Past>();
  const pastOf = (holder?: ParameterHolder): Past =>
    obtain(pasts, holder, () => ({ settings: new Map(), events: new Set() }));
  let lastSetting: Setting | undefined;

  return steps.map((step, index) => {
    const holders = holdersOf(context, step);
    const { settings, events } = pastOf(holders[0]);
    const expectation = runStep(context, step);
    const traits: Trait[] = [step.op, ...targetTraits(holders[0]?.target)];
    for (const holder of [undefined, ...holders]) traits.push(...earlier(pastOf(holder).events));
    if (holders.some(({ name }) => name === 0)) traits.push("default texture");
    let setting: Setting | undefined;

    if (step.op === "set" && expectation.kind === "set") {
      const refusal = isRefused(expectation.errors) ? [expectation.errors.rule] : [];
      const own = [...callTraits(step), ...refusal];
      const subject = subjectOf(step, expectation.errors.rule, step);
      lastSetting = { index, step, traits: own, subject };
      for (const piece of piecesOf(step)) settings.set(piece, lastSetting);
      if (context.attribStack.length > 0) events.add(`${familyOf(step.pname)} under pushAttrib`);
      traits.push(...own, ...subject, ...(subject.includes(familyOf(step.pname)) ? valueTraits(step) : []));
    } else if (step.op === "get" && expectation.kind === "get") {
      [setting] = piecesOf(step)
        .flatMap((piece) => settings.get(piece) ?? [])
        .sort((a, b) => b.index - a.index);
      const rule = isRefused(expectation.errors) ? expectation.errors.rule : expectation.rule;
      traits.push(...callTraits(step), ...subjectOf(step, rule, setting?.step));
    } else if (step.op === "snapshot") {
      setting = lastSetting;
      traits.push(...(setting?.subject ?? []));
    } else if (expectation.kind === "probe") {
      const all = holders.flatMap((holder) => [...pastOf(holder).settings.values()]);
      const unusual = all.flatMap((each) => callTraits(each.step).filter((trait) => trait !== "sampler"));
      traits.push(...viewTraits(expectation.view), ...earlier(unusual), ...(holders.length > 1 ? ["sampler"] : []));
      for (const holder of holders) pastOf(holder).events.add("draw");
    } else if (step.op === "upload") {
      traits.push(...traitsAmong([step.via, step.border === 1 && "image border"]), ...formatTraits(step.format));
      if (events.has("upload")) events.add("second upload");
      events.add("upload").add(step.via ?? "upload");
    } else if (step.op === "generateMipmap" || step.op === "attach") events.add(step.op);
    else if (step.op === "bindSampler" && step.sampler === 0) pastOf().events.add("unbindSampler");
    else if (CONTEXT_EVENTS.includes(step.op)) pastOf().events.add(step.op);

    return {
      traits: new Set([...traits, ...earlier(setting?.traits ?? [])]),
      holders,
      setter: setting?.index,
      view: expectation.kind === "probe" ? expectation.view : undefined,
    };
  });
}
