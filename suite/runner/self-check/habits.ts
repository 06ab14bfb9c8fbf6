// The habits that the self-check works round, in words. None is a rule of texturing, so none fails a case.
import type { Capabilities, Surface } from "../../lowering/capabilities.js";
import type { Finding } from "../../results/results.js";

/** A smaller offset is within what a rasteriser's sub-pixel grid explains. */
const LEAST_OFFSET = 1 / 256;

export function habit(cause: string, title: string, diagnosis: string): Finding {
  return { title, status: "warn", impact: "common", cause: `habit.${cause}`, diagnosis, cases: [] };
}

function surfaceFindings({ topRowFirst, channels, shifts, pixelSlack }: Surface): Finding[] {
  const order = channels && [0, 1, 2, 3].map((place) => "RGBA"[channels.indexOf(place)]).join("");
  const offset = Math.max(...(shifts?.flat().map(Math.abs) ?? [pixelSlack]));
  const findings = [
    topRowFirst &&
      habit(
        "row-order",
        "Pixels are read back top row first",
        "GL gives the lowest row first. The rows were turned over before they were judged.",
      ),
    order &&
      habit(
        "channel-order",
        `Pixels are read back as ${order} when RGBA is asked for`,
        "The channels were put in order before they were judged.",
      ),
    offset >= LEAST_OFFSET &&
      habit(
        "sample-position",
        `Fragments are sampled up to ${Number(offset.toPrecision(1))} pixel from their centres`,
        "Check the viewport transform and the rounding of vertices. The probes were aimed to allow for it.",
      ),
  ];
  return findings.filter((finding) => typeof finding === "object");
}

/** Each habit once, though both ways to draw may show it. */
export function habitFindings(capabilities: Capabilities): Finding[] {
  const surfaces = [capabilities.shading?.readout, capabilities.fixed].filter((surface) => surface !== undefined);
  const all = surfaces.flatMap(surfaceFindings);
  if (capabilities.keepsDither)
    all.push(habit("dither", "glDisable(GL_DITHER) ends the driver or throws", "The call was left out."));
  return all.filter(({ cause }, index) => all.findIndex((other) => other.cause === cause) === index);
}

/** What is legal, and still narrows what a run can see. */
export function depthNotes({ shading, fixed }: Capabilities): string[] {
  const window = [shading?.readout, fixed].find((surface) => surface?.encoding === "unorm");
  if (!window) return [];
  const [red, green, blue, alpha] = window.colorBits;
  const limits = [
    Math.min(red, green, blue) < 8 && `${red}-${green}-${blue} bits of colour, so small errors pass`,
    alpha === 0 && "no alpha, so alpha is not judged",
  ].filter(Boolean);
  return limits.length > 0 ? [`The window shows ${limits.join(", and ")}.`] : [];
}
