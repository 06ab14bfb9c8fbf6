import type { Api } from "../../../oracle/gl/apis.js";
import { GL } from "../../../oracle/gl/enums.js";
import { has } from "../../../oracle/gl/profile.js";
import type { Call } from "../../adapters/adapter.js";
import { scopeOf } from "../../cases/family.js";
import { type Capabilities, describeLowering, shadingsToTry, WINDOW_READOUT } from "../../lowering/capabilities.js";
import { LACKS, type Lack } from "../../lowering/lacks.js";
import type { Finding } from "../../results/results.js";
import { checkFunctions } from "../check-functions.js";
import type { Connection } from "../connection.js";
import type { Gaps } from "../gaps.js";
import type { Identity } from "../identify.js";
import { withLacks } from "./features.js";
import { depthNotes, habitFindings } from "./habits.js";
import type { Failure } from "./surface.js";
import { Tester } from "./tester.js";
import { findWay, INITIAL_STATE, type Search, styleLack, type Way } from "./ways-to-draw.js";

export interface Checked {
  readonly capabilities: Capabilities;
  readonly notes: readonly string[];
  readonly findings: readonly Finding[];
}

function searchOn(connection: Connection, { colorBits }: Identity): Search {
  /** On a context of their own. */
  const ask = async (lists: readonly (readonly Call[])[]): ReturnType<Connection["ask"]> => {
    await connection.renew();
    const answers = await connection.ask(lists);
    await connection.renew();
    return answers;
  };
  return {
    tester: new Tester(connection),
    window: {
      bits: colorBits,
      async clearedTo(color) {
        const read: Call = ["glReadPixels", 0, 0, 1, 1, GL.RGBA, GL.UNSIGNED_BYTE, 4];
        const [answer] = await ask([[["glClearColor", ...color], ["glClear", GL.COLOR_BUFFER_BIT], read]]);
        const pixel = "outputs" in answer && answer.problems.length === 0 && answer.outputs[0];
        return pixel instanceof Uint8Array ? Array.from(pixel, (byte) => byte / 255) : undefined;
      },
    },
    async initialState() {
      const answers = await ask(INITIAL_STATE);
      return INITIAL_STATE.filter(
        (_, index) => "problems" in answers[index] && answers[index].problems.length === 0,
      ).flat();
    },
  };
}

/** Finds out how a GL can draw, by drawing a known texture and reading it back, and then what it lacks. */
export async function selfCheck(connection: Connection, identity: Identity, api: Api, gaps: Gaps): Promise<Checked> {
  const { profile } = identity;
  const { unusable, keepsDither } = await checkFunctions(connection, profile);
  const base: Capabilities = {
    profile,
    unusable: new Map([...unusable, ...gaps.functions]),
    ...(keepsDither && { keepsDither }),
  };
  const notes: string[] = [];
  const lacks = new Map<string, Lack>();
  const attempt = async (way: Partial<Capabilities>): Promise<Way | string> => {
    const search = searchOn(connection, identity);
    const found = await findWay(search, { ...base, ...way });
    const explain = ({ capabilities, steps, result }: Failure): Promise<string> =>
      search.tester.explain(capabilities, steps, result);
    if ("surface" in found) {
      const { usual, capabilities } = found;
      if (usual && capabilities.fixedStyle)
        lacks.set(LACKS.usualStyle, styleLack(capabilities.fixedStyle, await explain(usual)));
      return found;
    }
    const problem = await explain(found);
    notes.push(`Self-check: ${describeLowering({ ...base, ...way })} failed: ${problem}.`);
    return problem;
  };

  const shadings = gaps.noShaders ? [] : shadingsToTry(api, profile);
  let capabilities = base;
  let shadingProblem: string | undefined;
  for (const candidate of shadings) {
    const way = await attempt({ shading: candidate });
    if (typeof way !== "string") {
      capabilities = { ...way.capabilities, shading: { ...candidate, readout: way.surface } };
      break;
    }
    shadingProblem ??= way;
  }
  const { shading } = capabilities;
  if (shading?.dialect !== shadings[0]?.dialect) capabilities = { ...capabilities, shadingProblem };
  if (has(profile, "fixedFunction")) {
    // Both ways must be given the same images.
    const way = await attempt({ fixed: WINDOW_READOUT, images: shading && (capabilities.images ?? {}) });
    capabilities =
      typeof way === "string"
        ? { ...capabilities, fixedProblem: way }
        : { ...capabilities, ...way.capabilities, fixed: way.surface };
  }
  const reason = gaps.noMipmaps;
  if (reason)
    lacks.set(LACKS.mipmaps, { name: "mipmap levels", reason, caseId: "api.mipmap_levels", evidence: reason });
  if (lacks.size > 0) capabilities = { ...capabilities, lacks };
  capabilities = await withLacks(new Tester(connection), scopeOf(api), capabilities);
  return { capabilities, notes: [...notes, ...depthNotes(capabilities)], findings: habitFindings(capabilities) };
}
