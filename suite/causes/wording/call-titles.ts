import { legalValues, PARAMETERS, STATE_NAMES, shortName } from "../../../oracle/gl/parameters.js";
import type { Profile } from "../../../oracle/gl/profile.js";
import { type Bug, factsOf } from "../bugs.js";
import type { Clue } from "../calls/clue.js";
import { LOSES_FRACTION } from "../calls/conversions.js";
import type { Cure } from "../cause.js";
import { conditionsOf, conditionsText, eventsText, eventText, listed, sentence } from "./conditions.js";

/** What the failures of one bug have in common, in words. */
interface Words {
  readonly clue: Clue;
  readonly cure?: Cure;
  readonly needs: Map<string, string[]>;
  /** Of all its failures. */
  all(factor: string): string[];
  /** Of its example. */
  own(factor: string): string;
  /** The parameters of which the bug also loses values. */
  readonly lost: readonly string[];
  /** Of all its leading causes. */
  readonly details: readonly string[];
  readonly isDrawn: boolean;
  readonly names: string;
  /** The names, with the values if only some go wrong. */
  readonly what: string;
  readonly setter: string;
  readonly getter: string;
  readonly functions: string;
}

/** A few functions by name, and more by their stems. */
function functionsText(names: readonly string[], isOfForm: boolean): string {
  const stems = [...new Set(names.map((name) => name.replace(/(?<=Parameter).*/, "")))];
  return listed(
    (names.length <= (isOfForm ? 4 : 1) ? names : stems).toSorted(
      (one, other) => one.length - other.length || (one < other ? -1 : 1),
    ),
  );
}

/** A value that another setter overwrites was stored all right. */
const isLaterSet = (need: string): boolean => need.startsWith("after=set ");

function wordsOf(profile: Profile, { leads, causes }: Bug, clue: Clue, cure?: Cure): Words {
  const all = (factor: string): string[] => factsOf(leads, factor);
  const needs = conditionsOf(leads);
  const order = STATE_NAMES.map(shortName);
  const names = all("name").toSorted((one, other) => order.indexOf(one) - order.indexOf(other));
  const namesText = listed(names, "and", 6, "more parameters");
  const states = STATE_NAMES.filter((name) => names.includes(shortName(name)));
  const legal: readonly string[] = states.flatMap((name) =>
    PARAMETERS[name].kind === "enum" ? (legalValues(profile, name) as string[]) : [],
  );
  const given = all("given").filter((value) => legal.includes(value));
  // The initial value looks right even when it is lost.
  const isOfSome =
    clue.kind === "refused"
      ? given.length > 0 && needs.has("value")
      : given.length > 0 && new Set(legal).size - given.length > 1 && leads.length < 3 && states.length <= 4;
  const isOfForm = (op: string): boolean =>
    leads.some((each) => each.needs.some((need) => need.startsWith(`${op} form`)));
  const [setter, getter] = ["set", "get"].map((op) => functionsText(all(`${op}ter`), isOfForm(op)));
  return {
    clue,
    cure,
    needs,
    all,
    own: (factor) => clue.facts.find((fact) => fact.startsWith(`${factor}=`))?.slice(factor.length + 1) ?? "",
    lost: factsOf(
      causes.filter(
        ({ effect, needs }) => effect.kind === "call" && effect.clue.kind === "lost" && !needs.some(isLaterSet),
      ),
      "name",
    ),
    details: [...new Set(leads.flatMap(({ effect }) => (effect.kind === "call" ? effect.clue.detail : [])))],
    isDrawn: factsOf(causes, "through").includes("draw"),
    names: namesText,
    what: isOfSome ? `${listed(given)} for ${namesText}` : namesText,
    setter: setter || "a setter",
    getter: getter || "a query",
    functions: functionsText([...all("setter"), ...all("getter")], isOfForm("set") || isOfForm("get")),
  };
}

const verb = (subject: string, stem: string): string => `${subject} ${stem}${subject.includes(" and ") ? "" : "s"}`;
const is = (subject: string): string => `${subject} ${subject.includes(" and ") ? "are" : "is"}`;

/** What is wrong with an illegal call, as the object of "accepts". */
function illegalText(rule: string, { all, own, names, needs }: Words, profile: Profile): string {
  const values = listed(
    all("given")
      .toSorted((one, other) => Number(/^[-\d{]/.test(one)) - Number(/^[-\d{]/.test(other)))
      .slice(0, 3),
  );
  const isSampler = needs.get("set on")?.[0] === "sampler" || needs.get("get on")?.[0] === "sampler";
  const family = profile.api.name;
  const texts: Record<string, string> = {
    "error.target": `the illegal ${all("holder").length > 1 ? "targets" : "target"} ${listed(all("holder"), "and", 4)}`,
    "error.pname": `${names}, which ${isSampler ? `a sampler of ${family}` : family} does not have`,
    "error.value": `illegal values for ${names}, such as ${values}`,
    "error.negative-level": `a negative ${names}`,
    "error.scalar-form": `${names}, which needs a vector form`,
    "error.anisotropy": "a MAX_ANISOTROPY below 1",
    "error.rectangle-wrap": "a repeating or mirroring wrap mode for a rectangle texture",
    "error.rectangle-filter": "a mipmap filter for a rectangle texture",
    "error.rectangle-level": "a BASE_LEVEL other than 0 for a rectangle texture",
    "error.multisample-sampler-state": "sampler state for a multisample texture",
    "error.multisample-level": "a BASE_LEVEL other than 0 for a multisample texture",
    "error.texture-name": "a name that is no texture",
    "error.sampler-name": "a name that is no sampler",
    "error.inside-begin": "a call between glBegin and glEnd",
    "error.nothing-bound": "a call with no texture bound",
  };
  return texts[rule] ?? `${own("given")} for ${names}`;
}

const CURES: Record<Exclude<Cure, "other texture">, string> = {
  rebind: "until the texture is bound again",
  sampler: "until the sampler is bound again",
  upload: "until the next upload",
  earlier: "unless it is made before the upload",
};

function missedText(words: Words): string {
  const { clue, cure, needs, all, own, names, what, setter, getter } = words;
  const [after, before] = [needs.get("after") ?? [], needs.get("before") ?? []];
  const [isDrawn, isQueried] = ["draw", "query"].map((way) => all("through").includes(way));
  const inDraws = isQueried ? "" : " in drawing";
  if (cure === "other texture")
    return `after a bind, a texture is drawn with the ${names} of the one that was bound before`;
  if (after.length > 0) {
    const spoiler = eventsText(after.filter((event) => event !== "pushAttrib" || after.length === 1));
    if (clue.kind !== "lost")
      return `${spoiler} changes ${names}${inDraws}: ${own("name")} ${own("expected")} becomes ${own("shown")}`;
    return own("back") === "initial"
      ? `${spoiler} resets ${names} to the initial value${inDraws}`
      : `${spoiler} undoes the last change of ${names}${inDraws}`;
  }
  if (clue.kind === "changed") {
    const result = `${own("getter") ? `${own("getter")} returns` : isQueried ? "it is" : "it acts as"} ${own("shown")}`;
    return `${isDrawn ? `${is(names)} stored` : verb(names, "read").concat(" back")} wrongly: after ${own("setter")} sets ${own("given")}, ${result}, not ${own("expected")}`;
  }
  if (before.includes("draw")) {
    needs.set(
      "before",
      before.filter((event) => event !== "draw" && event !== "same set"),
    );
    return `a change of ${names} after a draw is ${isQueried ? "ignored" : "not seen by later draws"}${cure ? ` ${CURES[cure]}` : ""}`;
  }
  if (cure === "sampler") return `a change to a bound sampler's ${names} has no effect ${CURES[cure]}`;
  if (cure) return `a change of ${names} has no effect ${CURES[cure]}`;
  if (isDrawn && isQueried)
    return `${verb(setter, "ignore")} ${what}: no error is raised, and neither queries nor draws show the value`;
  if (isDrawn && `${all("drawn")}` === "blank" && all("name").every((name) => name.endsWith("_LEVEL")))
    return `completeness ignores ${names}: levels that are not used must be there too`;
  if (isDrawn) return `${is(what)} ignored in drawing when set by ${setter}`;
  return `${is(what)} not read back as set by ${setter}: ${verb(getter, "return")} the ${own("back")} value, ${own("shown")}, not ${own("expected")}`;
}

function foreignText({ clue, names, own, all }: Words): string {
  const where = all("through").includes("query") ? "" : " in drawing";
  const texts: Record<string, string> = {
    "other texture": `${is(names)} not kept for each texture object: a value set on one texture shows on another${where}`,
    "other target": `${is(names)} shared between targets: a value set on one target's texture shows on another's${where}`,
    "other unit": `${own("setter").replace(/(?<=Parameter).*/, "")} on the active unit ${own("from unit")} reaches the texture of another unit: ${is(names)} set on the wrong texture${where}`,
    "other sampler": `${is(names)} shared between sampler objects: a value set on one shows on another${where}`,
    deleted: `a deleted texture's ${is(names)} still there: a new texture, or the default one, does not start with the initial state`,
    sampler: `a sampler's ${is(names)} left on the texture, or on the unit, where the sampler is not bound`,
    texture: `the texture's own ${is(names)} used${where} where the sampler's must be`,
  };
  return texts[clue.detail];
}

function crossedText({ own, lost, isDrawn, getter }: Words): string {
  const [source, name] = [own("source"), own("name")];
  const example = `after ${source} is set to ${own("given")}, ${name} is ${own("shown")}`;
  if (lost.includes(source) && lost.includes(name)) return `${source} and ${name} are mixed up: ${example}`;
  if (lost.includes(source)) return `${own("setter")} stores ${source} in ${name} instead: ${example}`;
  if (!lost.includes(name)) return `setting ${source} also changes ${name}: ${example}`;
  return isDrawn
    ? `${name} is ignored, and takes the value of ${source}: ${example}`
    : `${verb(getter, "return")} the value of ${source} for ${name}`;
}

function convertedText({ clue, needs, names, own, setter, getter, all, isDrawn }: Words): string {
  const isOfGetter = needs.has("get form") && !needs.has("set form") && !all("through").includes("draw");
  const mustRound =
    clue.detail === LOSES_FRACTION && (needs.has("number") || (isOfGetter && own("name") !== "BORDER_COLOR"));
  const detail = names.includes(" and ")
    ? clue.detail.replace(/^is /, "are ").replace(/^loses its/, "lose their")
    : clue.detail;
  const example = `${own("given")} gives ${own("shown")}${mustRound || own("given") === own("expected") ? "" : `, not ${own("expected")}`}`;
  // A plain query alone does not tell on which side of the state the value is spoilt.
  const isOfEither = !isDrawn && !needs.has("set form") && !needs.has("number");
  return `in ${isOfGetter ? getter : isOfEither ? `${setter}, or else in the query` : setter}, ${names} ${detail}${mustRound ? " instead of being rounded" : ""}: ${example}`;
}

function droppedText({ clue, needs }: Words): [text: string, implied?: string[]] {
  if (clue.subject === "generateMipmap") return ["glGenerateMipmap leaves the levels as they were"];
  if (clue.subject !== "set GENERATE_MIPMAP")
    return [`${eventText(clue.subject).replace(/^glTexImage/, "a further $&")} has no effect on the next draw`];
  const uploads = (needs.get("earlier") ?? []).filter((event) => /upload|Image|copy/.test(event));
  needs.set(
    "earlier",
    (needs.get("earlier") ?? []).filter((event) => !uploads.includes(event)),
  );
  return [
    `GENERATE_MIPMAP does not generate the levels${uploads.length > 0 ? ` at ${eventText(uploads[uploads.length - 1])}` : ""}`,
    ["GENERATE_MIPMAP"],
  ];
}

function effectText(words: Words, profile: Profile): [text: string, implied?: string[]] {
  const { clue, needs, all, own, names, what, functions, setter, getter } = words;
  const ofRule = /rectangle|multisample|target/.test(clue.rule ?? "") ? ["target", "inside"] : ["inside", "object"];
  switch (clue.kind) {
    case "obstacle":
      return [`${clue.subject} cannot be called${all("name").length === 1 ? ` for ${names}` : ""}: ${own("reason")}`];
    case "refused": {
      const isWhole = what !== names || !needs.has("value");
      return [
        `${verb(functions, "refuse")} ${what}${isWhole ? "" : ` at some values, such as ${own("given")},`} with ${clue.detail}`,
      ];
    }
    case "accepted":
      return [
        `${verb(functions, "accept")} ${listed(words.details.map((rule) => illegalText(rule, words, profile)))}`,
        ofRule,
      ];
    case "code":
      return [
        `${verb(functions, "raise")} ${own("raised")}, not ${own("expected")}, for ${illegalText(clue.rule ?? "", words, profile)}`,
        ofRule,
      ];
    case "raised":
      return [
        `${clue.subject === "draw" ? "drawing" : clue.subject} raises ${clue.detail}${own("expected") === "no error" ? " although it is legal" : `, not ${own("expected")}`}`,
      ];
    case "stored anyway":
      return [`a refused call of ${setter} raises its error but still changes ${names}`];
    case "mistaken":
      return [clue.detail];
    case "unrestored":
      return [`glPopAttrib does not restore ${names}${all("through").includes("query") ? "" : " in drawing"}`];
    case "converted":
      return [convertedText(words), ["number"]];
    case "foreign":
      return [foreignText(words), ["unit", "object", ...(clue.detail === "other target" ? ["target"] : [])]];
    case "crossed":
      return [crossedText(words)];
    case "initial": {
      const owner = clue.rule === "initial.sampler" ? "sampler" : "texture";
      return [
        all("name").length === 1
          ? `a new ${owner} starts with ${names} ${own("shown")}, not ${own("expected")}`
          : `a new ${owner} starts with the wrong ${names}: ${own("name")} is ${own("shown")}, not ${own("expected")}`,
      ];
    }
    case "lost":
    case "changed":
      return [missedText(words)];
    case "dropped":
      return droppedText(words);
    case "answer":
      return [
        clue.detail === "refused"
          ? `a refused call of ${getter} still writes to its output`
          : `${verb(getter, "return")} ${own("shown")} for ${own("name")}, not ${own("expected")}`,
      ];
    case "sampled":
      return [
        `an incomplete texture is sampled as if it were complete when ${listed(all("reason"), "or", 5, "for other reasons")}`,
        SAMPLED_IMPLIES,
      ];
    case "blank":
      return [
        `an incomplete texture gives ${clue.detail}, not ${own("expected") === "(1, 1, 1, 1)" ? "the fragment's own colour, as with texturing off" : own("expected")}`,
        ["BORDER_COLOR"],
      ];
    case "incomplete":
      return ["a complete texture is taken for incomplete"];
    case "drawn":
      return ["a draw is wrong"];
  }
}

const SAMPLED_IMPLIES = [
  "BASE_LEVEL",
  "MAX_LEVEL",
  "format",
  "npot",
  "size",
  "WRAP",
  "DEPTH_STENCIL_TEXTURE_MODE",
  "target",
];

/** The title of a bug in calls. `drawn` says in what way a draw is wrong, where the clue does not. */
export function callTitle(profile: Profile, bug: Bug, clue: Clue, more: { cure?: Cure; drawn?: string }): string {
  const words = wordsOf(profile, bug, clue, more.cure);
  const [text, implied] = effectText(words, profile);
  return sentence(conditionsText(words.needs, implied), clue.kind === "drawn" ? (more.drawn ?? text) : text);
}

/** What is illegal about the calls of a bug that ends the process. */
export function illegalArguments(profile: Profile, bug: Bug, rule: string): { functions: string; what: string } {
  const facts = [...bug.leads[0].seen];
  const words = wordsOf(profile, bug, { kind: "accepted", detail: rule, subject: "", traits: [], facts });
  return { functions: words.functions, what: illegalText(rule, words, profile) };
}
