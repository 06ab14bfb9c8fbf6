import { allowedRange, isDefined } from "../../oracle/bounds/allowed.js";
import { EXACT_READOUT, PRECISIONS } from "../../oracle/bounds/precision.js";
import type { Api } from "../../oracle/gl/apis.js";
import { widestProfile } from "../../oracle/gl/profile.js";
import { type Expectation, expectationsOf } from "../../oracle/state/machine.js";
import type { View } from "../../oracle/state/view.js";
import type { Case } from "../cases/family.js";
import { digestOf } from "../digest.js";

/** Bounds cost more than the rest of a case, and a change in them shows at nearly every point. */
const POINTS_BOUNDED = 3;

/** The last bits of sines and logarithms differ between versions of Node.js. */
function rounded(_key: string, value: unknown): unknown {
  return typeof value === "number" && !Number.isInteger(value) ? Math.round(value * 1e4) / 1e4 : value;
}

function boundsOf(view: View): unknown {
  const defined = view.probe.points.filter((point) => isDefined(view, point));
  const stride = Math.ceil(defined.length / POINTS_BOUNDED);
  const allowance = { ...PRECISIONS.default.warn, readout: EXACT_READOUT, lenient: true };
  return [
    defined.length,
    defined.flatMap((point, at) => (at % stride === 0 ? allowedRange(view, point, allowance) : [])),
  ];
}

function demandOf(expectation: Expectation): unknown {
  if (expectation.kind === "probe") return boundsOf(expectation.view);
  if (expectation.kind !== "set" && expectation.kind !== "get") return 0;
  const { codes, elsewhere } = expectation.errors;
  return [codes, Object.keys(elsewhere), expectation.kind === "get" && expectation.answers];
}

/** Changes when a case's steps do, or what is expected of them. No driver has a part in it. */
export function caseDigest(api: Api, testCase: Case): string {
  const steps = testCase.steps();
  return digestOf(JSON.stringify([steps, expectationsOf(widestProfile(api), steps).map(demandOf)], rounded));
}
