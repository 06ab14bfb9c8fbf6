// What rectangle and multisample textures refuse, although other targets accept it. GL 4.5 §8.10.
import {
  type MinFilter,
  PARAMETERS,
  type ParameterName,
  type StateValue,
  usesMipmaps,
  WRAP_NAMES,
  WRAPS,
  type WrapMode,
} from "../gl/parameters.js";
import type { Profile } from "../gl/profile.js";
import { SHAPES, type Target } from "../gl/targets.js";
import type { Holder } from "../steps.js";
import { type Refusal, refusalsAmong } from "./outcome.js";
import { inVersion } from "./versions.js";

const STANDINGS = { refused: "certain", open: "open", accepted: "dropped" } as const;

function rectangleWrapRefusal(profile: Profile, pname: ParameterName, mode: WrapMode): Refusal {
  const refusal: Refusal = { code: "INVALID_ENUM", rule: "error.rectangle-wrap" };
  const isOnce = mode === "MIRROR_CLAMP_TO_EDGE";
  // The extensions refuse their own modes on every axis, whatever the version says of its own.
  const isByExtension =
    WRAPS[mode].byExtension || (isOnce && profile.extensions.has("ARB_texture_mirror_clamp_to_edge"));
  if (pname !== "TEXTURE_WRAP_R")
    return isOnce && !isByExtension
      ? { ...refusal, standing: STANDINGS[inVersion(profile, "rectangleMirrorClamp")] }
      : refusal;
  const standing = STANDINGS[inVersion(profile, "rectangleWrapR")];
  if (standing !== "dropped") return { ...refusal, standing };
  return isByExtension
    ? { ...refusal, standing: "open" }
    : { ...refusal, standing, elsewhere: { INVALID_ENUM: "GL 3.3" } };
}

/** Why a target refuses a value that the parameter accepts elsewhere. */
export function targetRefusals(
  profile: Profile,
  target: Target | undefined,
  pname: ParameterName,
  value: StateValue,
): Refusal[] {
  const { rectangle, multisample } = SHAPES[target ?? "TEXTURE_2D"];
  const movesBase = pname === "TEXTURE_BASE_LEVEL" && value !== 0;
  if (multisample && movesBase) return [{ code: "INVALID_OPERATION", rule: "error.multisample-level" }];
  if (!rectangle) return [];
  if (movesBase) {
    const sources = { INVALID_ENUM: "ARB_texture_rectangle", INVALID_VALUE: "GL 3.3", INVALID_OPERATION: "GL 4.5" };
    return refusalsAmong("error.rectangle-level", inVersion(profile, "rectangleBaseLevel"), sources);
  }
  if (pname === "TEXTURE_MIN_FILTER" && usesMipmaps(value as MinFilter))
    return [{ code: "INVALID_ENUM", rule: "error.rectangle-filter" }];
  return WRAP_NAMES.includes(pname as never) && !WRAPS[value as WrapMode].rectangle
    ? [rectangleWrapRefusal(profile, pname, value as WrapMode)]
    : [];
}

/** A multisample texture refuses sampler state, whatever the value. */
export function multisampleRefusals(
  profile: Profile,
  on: Holder,
  target: Target | undefined,
  pname: ParameterName,
): Refusal[] {
  const { sampler, byExtension } = PARAMETERS[pname];
  if (!sampler || !target || !SHAPES[target].multisample) return [];
  // An extension's parameter stands in no table that this error refers to.
  const isOpen =
    byExtension || (pname === "TEXTURE_MAX_ANISOTROPY" && inVersion(profile, "multisampleAnisotropy") === "open");
  const rule = "error.multisample-sampler-state";
  const refusals: Refusal[] =
    "texture" in on
      ? refusalsAmong(rule, inVersion(profile, "directMultisample"), {
          INVALID_ENUM: "GL 4.5",
          INVALID_OPERATION: "GL 4.6",
        })
      : [{ code: "INVALID_ENUM", rule }];
  return refusals.map((refusal) => ({ ...refusal, standing: isOpen ? "open" : "certain" }));
}
