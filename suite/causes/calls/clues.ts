import type { Account } from "../model/driver-model.js";
import type { Site } from "../sites.js";
import { byKind, type Clue } from "./clue.js";
import { drawClues } from "./draw-clues.js";
import { errorClue } from "./error-clues.js";
import { drawReadings, queryReadings } from "./readings.js";
import { answerClue, valueClues } from "./value-clues.js";

const isDoubtful = ({ facts }: Clue): boolean => facts.includes("doubt=yes");

/** Every account of a failure, the most telling first. A draw needs the `account` of the model. */
export function cluesOf(site: Site, account?: Account): Clue[] {
  const { draw } = site;
  const error = errorClue(site);
  if (error) return [error];
  const readings = draw && account ? drawReadings(site, draw, account) : queryReadings(site);
  const ofValues = readings.flatMap((reading) => valueClues(site, reading));
  const others = draw && account ? drawClues(site, draw, account) : readings.length === 0 ? answerClue(site) : [];
  // That an incomplete texture is sampled says more than that some other filter would have made it complete.
  const isWeak = (clue: Clue): boolean =>
    isDoubtful(clue) || (draw !== undefined && (clue.kind === "changed" || clue.kind === "initial"));
  const rank = (clue: Clue): number => (clue.kind === "drawn" ? 2 : Number(isWeak(clue)));
  return [...ofValues, ...others].sort((one, other) => rank(one) - rank(other) || byKind(one, other));
}
