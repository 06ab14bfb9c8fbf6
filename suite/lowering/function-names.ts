import { has, type Profile, since } from "../../oracle/gl/profile.js";
import type { Step } from "../../oracle/steps.js";
import type { Capabilities } from "./capabilities.js";
import { uploadFunctions } from "./uploads.js";

type Offer = Pick<Capabilities, "profile" | "unusable">;

/** A function of multitexturing under the name that the version gives it, or else under the other. */
export function multitextureName({ profile, unusable }: Offer, name: string): string {
  const names = since(profile, 13, 0) ? [name, `${name}ARB`] : [`${name}ARB`, name];
  return names.find((each) => !unusable.has(each)) ?? names[0];
}

/** ARB_framebuffer_object has the names of GL 3.0. The extensions before it have a suffix. */
export function framebufferName(profile: Profile, name: string): string {
  const isCore = since(profile, 30, 0) || profile.extensions.has("ARB_framebuffer_object");
  return isCore || !has(profile, "framebuffers") ? name : `${name}EXT`;
}

/** The functions of a step that is no setter, getter or draw. */
export function commandFunctions(offer: Offer, step: Step): readonly string[] {
  const framebuffer = (...names: string[]): string[] => names.map((name) => framebufferName(offer.profile, name));
  switch (step.op) {
    case "upload":
      return [...uploadFunctions(offer.profile, step), ...(step.via?.startsWith("copy") ? ["glClear"] : [])];
    case "activeTexture":
      return [multitextureName(offer, "glActiveTexture")];
    case "bindTexture":
      return ["glGenTextures", "glBindTexture"];
    case "deleteTexture":
      return ["glDeleteTextures"];
    case "createSampler":
      return ["glGenSamplers"];
    case "bindSampler":
      return ["glBindSampler"];
    case "generateMipmap":
      return framebuffer("glGenerateMipmap");
    case "attach":
      return framebuffer("glGenFramebuffers", "glFramebufferTexture2D", ...(step.blit ? ["glBlitFramebuffer"] : []));
    case "deleteSampler":
      return ["glDeleteSamplers"];
    case "createTexture":
      return [step.target ? "glCreateTextures" : "glGenTextures"];
    case "unitBias":
      return ["glTexEnvf"];
    case "pushAttrib":
      return ["glPushAttrib", "glPopAttrib"];
    case "invalidValue":
      return ["glViewport"];
    case "set":
    case "get":
      return step.insideBegin ? ["glBegin", "glEnd"] : [];
    default:
      return [];
  }
}
