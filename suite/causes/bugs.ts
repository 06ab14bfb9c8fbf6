import type { StateName } from "../../oracle/gl/parameters.js";
import { byKind, type Clue } from "./calls/clue.js";
import { type Cause, conditionsIn } from "./cause.js";
import { type CauseFinder, MANY_SUBJECTS } from "./finder.js";
import type { Draw } from "./model/draw.js";
import { DriverModel } from "./model/driver-model.js";
import { siblingsOf } from "./model/state-deviations.js";
import { lastDraw } from "./sites.js";
import { factorOf, familyOf, holds, type Trait, valueIn, viewTraits } from "./traits.js";

/** Causes that one mistake in the driver accounts for. */
export interface Bug {
  /** Those whose effect the title tells. The first gives the example. */
  readonly leads: readonly Cause[];
  readonly causes: readonly Cause[];
}

const clueOf = ({ effect }: Cause): Clue | undefined => (effect.kind === "call" ? effect.clue : undefined);
const eventsOf = ({ needs }: Cause): string =>
  `${needs.filter((need) => /^(before|after|earlier)=/.test(need)).sort()}`;
const factorsOf = ({ needs }: Cause): string => `${needs.map(factorOf).sort()}`;
const haveSameNeeds = (one: Cause, other: Cause): boolean => `${one.needs.toSorted()}` === `${other.needs.toSorted()}`;
const numberOf = ({ needs }: Cause): Trait | undefined => needs.find((need) => need.startsWith("number="));

export function factsOf(causes: readonly Cause[], factor: string): string[] {
  return [
    ...new Set(causes.flatMap(({ seen }) => [...seen].filter((trait) => factorOf(trait) === factor).map(valueIn))),
  ];
}

export const isUnnamed = ({ effect }: Cause): boolean =>
  effect.kind === "measured" || (effect.kind === "call" && effect.clue.kind === "drawn");

function differInOneValue(one: Cause, other: Cause): boolean {
  return factorsOf(one) === factorsOf(other) && one.needs.filter((need) => !other.needs.includes(need)).length <= 1;
}

/** Kinds that tell of a mechanism, which parameters share, and not of a line in a table of parameters. */
const MECHANISMS = ["foreign", "unrestored", "stored anyway", "sampled", "blank", "converted"];

/** Whether one title can tell of both. */
function isSameEffect(one: Cause, other: Cause, all: readonly Cause[]): boolean {
  const [a, b] = [one.effect, other.effect];
  if (a.kind === "deviation" && b.kind === "deviation") {
    const [x, y] = [a.deviation, b.deviation];
    if (x.text === y.text) return true;
    const areKin =
      x.about?.[0] === y.about?.[0] ||
      x.topic === "wrap" ||
      siblingsOf(x.about?.[0] as StateName).some((name) => name === y.about?.[0]);
    return x.family !== undefined && x.family.sentence("", true) === y.family?.sentence("", true) && areKin;
  }
  if (a.kind === "measured" && b.kind === "measured")
    return `${a.regions}` === `${b.regions}` && differInOneValue(one, other);
  if (a.kind === "death" && b.kind === "death")
    return (
      a.status === b.status && (a.op === b.op ? differInOneValue(one, other) : !a.isLegal && haveSameNeeds(one, other))
    );
  if (a.kind !== "call" || b.kind !== "call" || a.clue.kind !== b.clue.kind) return false;
  if (a.clue.kind === "drawn" || a.clue.kind === "incomplete") return differInOneValue(one, other);
  // A GL that does not know a target's own limits lacks all of its checks.
  if (a.clue.kind === "accepted" && [a, b].every(({ clue }) => clue.detail.startsWith("error.rectangle"))) return true;
  if (a.clue.detail !== b.clue.detail) return false;
  if (a.clue.kind === "raised") return a.clue.subject === b.clue.subject;
  const reasons = new Set(all.flatMap((each) => (clueOf(each)?.kind === "sampled" ? clueOf(each)?.subject : [])));
  const isOfLevels = [...one.needs, ...other.needs].some((need) => need.includes("_LEVEL="));
  if (a.clue.kind === "sampled" && reasons.size >= MANY_SUBJECTS && !isOfLevels) return true;
  if (a.clue.kind === "dropped") return a.clue.subject === b.clue.subject;
  const flawOf = ({ subject }: Clue): string => subject.replace(/^a (cube face|mipmap level)/, "");
  if (a.clue.kind === "sampled" && flawOf(a.clue).includes("format") && flawOf(a.clue) === flawOf(b.clue)) return true;
  if (eventsOf(one) !== eventsOf(other) || numberOf(one) !== numberOf(other)) return false;
  const scopeOf = ({ needs }: Cause): string =>
    `${needs.filter((need) => /^(call|value)=/.test(need)).map((need) => need.replace(/^value.*/, "value"))}`;
  if (scopeOf(one) !== scopeOf(other)) return false;
  if (a.clue.subject === b.clue.subject) return true;
  if (!haveSameNeeds(one, other) && eventsOf(one) === "") return false;
  const alike = all.filter(
    (each) => clueOf(each)?.kind === a.clue.kind && clueOf(each)?.detail === a.clue.detail && haveSameNeeds(each, one),
  );
  const areTwins =
    a.clue.subject.slice(3) === b.clue.subject.slice(3) || [a, b].every(({ clue }) => clue.subject.endsWith("_LEVEL"));
  return (
    conditionsIn(one).length > 0 ||
    a.clue.subject.slice(0, 5) === b.clue.subject.slice(0, 5) ||
    MECHANISMS.includes(a.clue.kind) ||
    areTwins ||
    alike.length >= MANY_SUBJECTS
  );
}

const OF_VALUES = ["lost", "changed", "converted", "crossed", "foreign", "initial", "answer"];
const OF_OTHER_OBJECTS =
  /^(unit=|set on=|sampler=|object=|(before|after|earlier)=(other|rebind|activeTexture|.*[sS]ampler|delete))/;

/** A driver that misreads BASE_LEVEL or MAX_LEVEL in drawing mostly does so when it decides completeness too. */
function isOfCompleteness(sign: Cause, { kind, subject }: Clue, { effect }: Cause): boolean {
  const about = effect.kind === "deviation" ? (effect.deviation.implies ?? []) : [];
  const names = about.flatMap((name) => /(BASE|MAX)_LEVEL/.exec(name)?.[0] ?? []);
  if (kind === "lost") return names.includes(subject) && `${factsOf([sign], "drawn")}` === "blank";
  return kind === "sampled" && names.some((name) => sign.needs.includes(`${name}=set`));
}

/** Whether `sign` is what `root` leads to, so that it needs no title of its own. */
function follows(sign: Cause, root: Cause): boolean {
  const [own, other] = [clueOf(sign), clueOf(root)];
  if (sign.effect.kind === "death" && root.effect.kind === "death") {
    const isOfOneCheck = root.needs.some((need) => need.startsWith("parameter=") && sign.needs.includes(need));
    return (
      isOfOneCheck &&
      !sign.effect.isLegal &&
      !root.effect.isLegal &&
      sign.effect.how === root.effect.how &&
      sign.needs.length > root.needs.length
    );
  }
  if (!other) return own !== undefined && isOfCompleteness(sign, own, root);
  if (own?.kind === "drawn" && other.kind === "dropped") return sign.needs.includes(`earlier=${other.subject}`);
  const families = factsOf([root], "name").map((name) => familyOf(`TEXTURE_${name}` as StateName));
  const isOfValues = OF_VALUES.includes(other.kind);
  const isOfSamplers = other.kind === "foreign" && /sampler$|^texture$/.test(other.detail);
  const spoilsPlainDraws = isOfValues && other.kind !== "answer" && !isOfSamplers && root.needs.length === 0;
  // A draw that no model fits is put down to a parameter that it needs, and that is known to be stored wrongly.
  if (spoilsPlainDraws && isUnnamed(sign) && families.some((family) => sign.needs.includes(`${family}=set`)))
    return true;

  if (!own) {
    const about = sign.effect.kind === "deviation" ? sign.effect.deviation.about?.[0] : undefined;
    const isState = about?.includes("TEXTURE_") === true && families.includes(familyOf(about as StateName));
    return isState && spoilsPlainDraws && other.kind !== "initial";
  }
  if (other.kind === "stored anyway") return own.kind !== "raised" && sign.needs.includes("after=refused call");
  const isLater = byKind(own, other) > 0;
  const isGetter = ({ needs }: Cause): boolean =>
    needs.some((need) => need.startsWith("get form")) && !needs.some((need) => need.startsWith("set form"));
  if (numberOf(sign) && numberOf(sign) === numberOf(root) && isGetter(sign) === isGetter(root))
    return other.kind === "converted"
      ? own.kind !== "converted" || own.detail >= other.detail
      : own.kind !== "converted" && byKind(own, other) >= 0;
  const sharesSubject =
    families.includes(own.subject) || own.subject === other.subject || families.length >= MANY_SUBJECTS;
  if (other.kind === "converted" && other.detail.startsWith("is not clamped") && root.needs.length === 0)
    return own.subject === other.subject && (own.kind === "converted" || own.kind === "changed");
  if (other.kind === "accepted" && own.kind === "code")
    return own.rule === other.rule && sign.needs.length > root.needs.length;
  // A setter that drops a parameter does not check its value either.
  const form = root.needs.find((need) => need.startsWith("set form="));
  if (other.kind === "lost" && form && !numberOf(root) && sign.needs.includes(form) && sharesSubject)
    return own.kind === "accepted" || (own.kind === "lost" && sign.needs.length > root.needs.length);
  if (other.kind === "foreign") {
    if (own.kind === "foreign")
      return (
        sharesSubject &&
        RELATIONS.indexOf(own.detail) >= RELATIONS.indexOf(other.detail) &&
        own.detail.includes("other") === other.detail.includes("other")
      );
    if (own.kind === "unrestored") return sharesSubject && other.detail === "other texture";
    if (own.kind === "dropped")
      return /rebind|other texture|[sS]ampler|delete/.test(own.subject) && families.length >= MANY_SUBJECTS;
    return (
      isLater && sharesSubject && own.kind !== "converted" && sign.needs.some((need) => OF_OTHER_OBJECTS.test(need))
    );
  }
  if (other.kind === "crossed") {
    const names = other.detail.split(" ");
    if (own.kind === "crossed")
      return own.detail > other.detail && own.detail.split(" ").some((name) => names.includes(name));
    return isLater && factsOf([sign], "name").some((name) => names.includes(name));
  }
  // An event that spoils parameters shows in many ways, and with other events round it.
  const events = root.needs.filter((need) => /^(before|after)=/.test(need)).map(valueIn);
  const hasEvents =
    events.length > 0 &&
    events.every((event) =>
      sign.needs.some((need) => /^(before|after|earlier)=/.test(need) && valueIn(need) === event),
    );
  if (hasEvents && isOfValues && byKind(own, other) >= 0 && !["dropped", "foreign"].includes(own.kind))
    return own.subject === "" || own.kind === "sampled" || OF_VALUES.includes(own.kind);
  return (
    other.kind === "refused" &&
    families.includes(own.subject) &&
    conditionsIn(root).every((need) => sign.needs.includes(need)) &&
    ["code", "answer"].includes(own.kind)
  );
}

/** Ways in which a value strays to another object, from the one that implies the most others. */
const RELATIONS = ["other texture", "other target", "other unit", "other sampler", "deleted", "sampler", "texture"];

/** A cause that bears on every open point is likelier to be modelled roughly than to have a neighbour with no name. */
function reaches({ effect, needs }: Cause, draw: Draw, points: readonly number[]): boolean {
  if (!holds(needs, viewTraits(draw.view))) return false;
  if (effect.kind === "measured") return points.every((index) => effect.regions.includes(draw.regionAt(index)));
  return effect.kind === "deviation" && points.every((index) => draw.isChangedBy(effect.deviation, [], [index]));
}

/** A cause that was isolated from a failure which a later one explains too, and better. */
function successorOf(cause: Cause, finder: CauseFinder): Cause | undefined {
  const { effect, site, example } = cause;
  const later = finder.causes.slice(finder.causes.indexOf(cause) + 1);
  // A parameter that the setter lacks is not missed a second time in the getter.
  const isTwin = (other: Cause): boolean =>
    `${other.needs}` === `${cause.needs}`.replaceAll("get", "set") &&
    clueOf(other)?.kind === "refused" &&
    clueOf(other)?.subject === clueOf(cause)?.subject;
  const setter = cause.needs.includes("call=get") ? finder.causes.find(isTwin) : undefined;
  if (setter) return setter;
  const isOfSampling = effect.kind === "call" ? effect.clue.kind === "drawn" : effect.kind !== "death";
  const draw = isOfSampling ? lastDraw(finder.lab.terms, example) : undefined;
  const others = finder.causes.filter((each) => each !== cause && each.effect.kind === "deviation");
  const account = draw && new DriverModel(others).account(draw, Number.POSITIVE_INFINITY);
  if (account?.open.length === 0) return account.causes.find((each) => later.includes(each)) ?? account.causes[0];
  const rough =
    draw && account && effect.kind === "call" && finder.causes.find((each) => reaches(each, draw, account.open));
  if (rough) return rough;
  const isReadable = site && effect.kind === "call" && (!site.draw || effect.clue.facts.includes("drawn=blank"));
  return isReadable ? finder.matching(finder.clues(site).slice(1), later)?.cause : undefined;
}

/** Joins the causes that are one bug. */
export function bugsOf(finder: CauseFinder): Bug[] {
  const { causes } = finder;
  const parents = new Map(causes.map((cause) => [cause, cause.parent ?? successorOf(cause, finder)]));
  let sets = causes.filter((cause) => !parents.get(cause)).map((cause) => ({ leads: [cause], causes: [cause] }));
  const rootOf = (cause: Cause, depth = 0): Cause =>
    depth < causes.length && parents.get(cause) ? rootOf(parents.get(cause) as Cause, depth + 1) : cause;
  for (const cause of causes.filter((each) => parents.get(each))) {
    const home = sets.find(({ leads }) => leads[0] === rootOf(cause));
    if (home) home.causes.push(cause);
    else sets.push({ leads: [cause], causes: [cause] });
  }
  const join = (isJoined: (one: Cause, root: Cause) => boolean, asLeads: boolean): void => {
    for (const set of sets.toReversed()) {
      const home = sets.find(
        (other) => other !== set && set.leads.some((one) => other.leads.some((root) => isJoined(one, root))),
      );
      if (!home) continue;
      home.causes.push(...set.causes);
      if (asLeads) home.leads.push(...set.leads);
      sets = sets.filter((other) => other !== set);
    }
  };
  join((one, other) => isSameEffect(one, other, causes), true);
  join(follows, false);
  return sets.map((set) => ({
    ...set,
    leads: set.leads.toSorted((one, other) => one.needs.length - other.needs.length),
  }));
}
