import type { Step } from "../../oracle/steps.js";
import type { Capabilities } from "../lowering/capabilities.js";
import { Dice } from "./dice.js";
import { Draft } from "./draft.js";
import { drawSome } from "./draw-move.js";
import {
  attachTexture,
  changeAndRestore,
  changeContext,
  changeImages,
  deleteObject,
  generateMipmap,
  newSampler,
  newTexture,
  rebindSampler,
  rebindTexture,
} from "./object-moves.js";
import { changeParameter, oddCall, query } from "./parameter-moves.js";

/** Each adds a few steps, or none where the profile or the state does not allow them. */
const MOVES: readonly (readonly [weight: number, move: (draft: Draft) => void])[] = [
  [28, changeParameter],
  [20, drawSome],
  [10, oddCall],
  [10, query],
  [5, newTexture],
  [5, changeImages],
  [4, rebindTexture],
  [3, newSampler],
  [3, rebindSampler],
  [2, deleteObject],
  [2, generateMipmap],
  [2, changeContext],
  [1, attachTexture],
  [1, changeAndRestore],
];

/** Sequence number `index` of a seed. It depends on nothing else but what the target can do. */
export function sequenceOf(capabilities: Capabilities, seed: number, index: number): Step[] {
  const dice = new Dice(seed, index);
  const draft = new Draft(capabilities, dice);
  for (let count = dice.whole(1, 2); count > 0; count--) newTexture(draft);
  for (let count = dice.whole(12, 36); count > 0; count--) dice.weighted(MOVES)(draft);
  drawSome(draft);
  return draft.steps;
}
