import type { CommandModule } from "yargs";
import { surveyTargets, type TargetSurvey } from "../suite/adapters/discover.js";

const NAME_WIDTH = 11;
const API_WIDTH = 15;

const NAMED_TARGETS: Readonly<Record<string, string>> = {
  ...(process.platform === "win32"
    ? { glx: "with X11: the system's OpenGL driver, or another libGL" }
    : { wgl: "on Windows: the system's OpenGL driver, or another opengl32.dll" }),
  library: "--library PATH: a shared library that exports gl* functions and texproof's hooks",
  browser: "texproof prints an address, and any browser on any device opens it",
  module: "--module PATH: a JavaScript file whose default export returns a WebGL context",
  exec: "--exec PATH: a program that links the C host with your GL",
  tcp: "--connect HOST:PORT or --listen PORT: the C host on another device",
  sampler: "--module, --library or --exec: no GL, only a function from texture and coordinates to a colour",
  reference: "texproof's own model of GL, which tests no driver",
};

function entry(name: string, lines: readonly string[]): string[] {
  return lines.map((line, index) => `  ${(index === 0 ? name : "").padEnd(NAME_WIDTH)}${line}`);
}

function offerLines({ offers }: TargetSurvey): string[] {
  return offers.flatMap(({ api, renderer, version }, index) => [
    ...(renderer === offers[index - 1]?.renderer ? [] : [renderer]),
    `  ${api.name.padEnd(API_WIDTH)}${version}`,
  ]);
}

export function targetsText(surveys: readonly TargetSurvey[]): string {
  const found = surveys.filter(({ offers }) => offers.length > 0);
  const absent = surveys.filter(({ offers }) => offers.length === 0);
  const sections: [title: string, lines: string[]][] = [
    ["Available, with the newest --api of each kind", found.flatMap((one) => entry(one.target, offerLines(one)))],
    ["Not available", absent.flatMap(({ target, problem = "" }) => entry(target, problem.split("\n")))],
    ["Other targets", Object.entries(NAMED_TARGETS).flatMap(([name, usage]) => entry(name, [usage]))],
    [
      "To run",
      found.slice(0, 1).map((best) => `  npx texproof run --target ${best.target} --api ${best.offers[0].api.name}`),
    ],
  ];
  return sections
    .filter(([, lines]) => lines.length > 0)
    .map(([title, lines]) => [`${title}:`, ...lines].join("\n"))
    .join("\n\n");
}

export const targetsCommand: CommandModule = {
  command: "targets",
  describe: "Show the drivers this machine offers, and what to install for the rest",
  handler: async (): Promise<void> => {
    console.log(targetsText(await surveyTargets()));
  },
};
