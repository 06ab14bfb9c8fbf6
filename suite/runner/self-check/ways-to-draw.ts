import { GL } from "../../../oracle/gl/enums.js";
import type { FormatName } from "../../../oracle/gl/formats.js";
import { has } from "../../../oracle/gl/profile.js";
import type { Call } from "../../adapters/adapter.js";
import type { Capabilities, FixedStyle, ImageHabits, Surface } from "../../lowering/capabilities.js";
import { USUAL_STYLE } from "../../lowering/fixed-draw.js";
import type { Lack } from "../../lowering/lacks.js";
import { knownSteps } from "./known-texture.js";
import { type Failure, measureSurface, type Window } from "./surface.js";
import type { Result, Tester } from "./tester.js";

/** Other internal formats that mean the same. The numbers are the counts of components of GL 1.0. */
export const SPELLINGS: Partial<Record<FormatName, readonly number[]>> = {
  RGBA: [4, GL.RGBA8],
  RGB: [3, GL.RGB8],
  LUMINANCE: [1],
  LUMINANCE_ALPHA: [2],
  RGBA8: [GL.RGBA],
  RGB8: [GL.RGB],
  DEPTH_COMPONENT16: [GL.DEPTH_COMPONENT],
};

const IMAGE_WAYS: readonly (ImageHabits | undefined)[] = (["RGBA", "RGB"] as const).flatMap((format) => {
  const usual = format === "RGB" ? { usualFormat: format } : undefined;
  return [
    usual,
    ...(SPELLINGS[format] ?? []).map((internal) => ({ ...usual, spellings: new Map([[format, internal]]) })),
  ];
});

/** The state that GL starts with. */
export const INITIAL_STATE: readonly (readonly Call[])[] = [
  ...[GL.TEXTURE, GL.PROJECTION, GL.MODELVIEW].map((mode): Call[] => [["glMatrixMode", mode], ["glLoadIdentity"]]),
  [["glColor3f", 1, 1, 1]],
  [["glColor4f", 1, 1, 1, 1]],
  [["glTexEnvi", GL.TEXTURE_ENV, GL.TEXTURE_ENV_MODE, GL.MODULATE]],
  ...[GL.LIGHTING, GL.CULL_FACE, GL.DEPTH_TEST, GL.BLEND].map((name): Call[] => [["glDisable", name]]),
];

const SUBMISSIONS: readonly FixedStyle[] = [
  { submit: "immediate", primitive: "TRIANGLES", wide: true },
  ...(["arrays", "elements", "buffers"] as const).flatMap((submit) =>
    [false, true].map((wide): FixedStyle => ({ submit, primitive: "TRIANGLES", wide })),
  ),
  ...(["QUADS", "TRIANGLE_STRIP", "TRIANGLE_FAN"] as const).map(
    (primitive): FixedStyle => ({ submit: "immediate", primitive }),
  ),
];

/** A failure says more the further it got. */
const PROGRESS: readonly Result["end"][] = ["untried", "died", "refused", "done"];

export interface Way {
  readonly capabilities: Capabilities;
  readonly surface: Surface;
  /** Why the usual style was given up, if it was. */
  readonly usual?: Failure;
}

export interface Search {
  readonly tester: Tester;
  readonly window: Window;
  /** Those of `INITIAL_STATE` that the GL survives. */
  initialState(): Promise<Call[]>;
}

async function otherStyles({ initialState }: Search, { profile }: Capabilities): Promise<FixedStyle[]> {
  const careful = { setUp: await initialState(), finishes: true };
  const others = SUBMISSIONS.filter(({ primitive }) => primitive !== "QUADS" || has(profile, "compat"));
  return [...others, ...[USUAL_STYLE, ...others].map((style) => ({ ...style, ...careful }))];
}

/** What a GL lacks if it draws only in another style. `problem` is what the usual one gave. */
export function styleLack({ submit, primitive, wide, setUp }: FixedStyle, problem: string): Lack {
  const through = {
    immediate: "glBegin",
    arrays: "glDrawArrays",
    elements: "glDrawElements",
    buffers: "buffer objects",
  };
  const state = setUp ? ", once the initial state is set by hand and glFinish is called" : "";
  const name = setUp ? "GL's initial drawing state" : "GL_TRIANGLES with two-component vertices";
  const evidence = `it draws only as GL_${primitive} through ${through[submit]}${wide ? " with more components" : ""}${state}. Otherwise ${problem}`;
  return { name, reason: evidence, caseId: "api.pipeline.fixed", evidence };
}

/** Tries the usual way to upload and to draw, and then the others. Without success, gives the most telling failure. */
export async function findWay(search: Search, given: Capabilities): Promise<Way | Failure> {
  const { tester, window } = search;
  let best: Failure | undefined;
  const attempt = async (capabilities: Capabilities): Promise<Way | undefined> => {
    const found = await measureSurface(tester, capabilities, window);
    if (!("result" in found)) return { capabilities, surface: found };
    if (!best || PROGRESS.indexOf(found.result.end) > PROGRESS.indexOf(best.result.end)) best = found;
    return undefined;
  };
  const usual = await attempt(given);
  if (usual || tester.hasHung) return usual ?? (best as Failure);

  const taken: (ImageHabits | undefined)[] = [];
  const upload = knownSteps(given, []);
  for (const images of given.images ? [given.images] : IMAGE_WAYS)
    if ((await tester.tryOne({ ...given, images }, upload)).end === "done") taken.push(images);
  // A GL without errors may drop an upload in silence. That is tried with the usual style alone.
  for (const images of given.shading && taken[0] === given.images ? [] : taken) {
    const way = images !== given.images && (await attempt({ ...given, images }));
    if (way) return way;
  }
  const unstyled = best;
  if (taken.length > 0 && !given.shading) {
    for (const fixedStyle of await otherStyles(search, given)) {
      const way = await attempt({ ...given, images: taken[0], fixedStyle });
      if (way) return { ...way, usual: unstyled };
    }
  }
  return best as Failure;
}
