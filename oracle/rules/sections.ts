import type { Api } from "../gl/apis.js";

/** The texts that sections are cited from. A version between two is cited from the later. */
const DOCUMENTS = [
  { family: "gl", upTo: 11, title: "GL 1.1" },
  { family: "gl", upTo: 12, title: "GL 1.2.1" },
  { family: "gl", upTo: 15, title: "GL 1.5" },
  { family: "gl", upTo: 21, title: "GL 2.1" },
  { family: "gl", upTo: 33, title: "GL 3.3" },
  { family: "gl", upTo: 45, title: "GL 4.5" },
  { family: "es", upTo: 11, title: "ES 1.1" },
  { family: "es", upTo: 20, title: "ES 2.0" },
  { family: "es", upTo: 30, title: "ES 3.0" },
  { family: "es", upTo: 31, title: "ES 3.1" },
  { family: "es", upTo: 32, title: "ES 3.2" },
] as const;

/** One column for each document. GL 4.6 numbers these sections as GL 4.5 does; "-" is no such section. */
// biome-ignore format: a table
const SECTIONS = {
  //            GL 1.1 1.2.1  1.5     2.1     3.3     4.5      ES 1.1 2.0    3.0      3.1      3.2
  errors:       "2.5   2.5    2.5     2.5     2.5     2.3.1    2.5    2.5    2.5      2.3.1    2.3.1",
  begin:        "2.6.3 2.6.3  2.6.3   2.6.3   -       10.7.5   -      -      -        -        -",
  conversion:   "2.3   2.3    2.3     2.3     2.3     2.2.1    2.3    2.3    2.3.1    2.2.1    2.2.1",
  queries:      "6     6.1.3  6.1.3   6.1.3   6.1.3   8.11.2   6.1.3  6.1.3  6.1.3    8.10.2   8.11.2",
  queryTypes:   "6     6.1.2  6.1.2   6.1.2   6.1.2   2.2.2    6.1.2  6.1.2  6.1.2    2.2.2    2.2.2",
  objects:      "3.8.4 3.8.8  3.8.12  3.8.12  3.8.1   8.1      3.7.11 3.7.13 3.8.1    8.1      8.1",
  samplers:     "-     -      -       -       3.8.2   8.2      -      -      3.8.2    8.2      8.2",
  images:       "3.8   3.8.1  3.8.1   3.8.1   3.8.3   8.5      3.7.1  3.7.1  3.8.3    8.5      8.5",
  parameters:   "3.8   3.8.3  3.8.4   3.8.4   3.8.8   8.10     3.7.5  3.7.4  3.8.7    8.9      8.10",
  initial:      "3.8.3 3.8.7  3.8.11  3.8.11  3.8.15  8.22     3.7.10 3.7.12 3.8.14   8.18     8.19",
  cube:         "-     -      3.8.6   3.8.6   3.8.10  8.13     -      3.7.5  3.8.9    8.12     8.13",
  seamless:     "-     -      -       -       3.8.10  8.13.1   -      -      3.8.9.1  8.12.1   8.13.1",
  wrap:         "3.8   3.8.4  3.8.7   3.8.7   3.8.11  8.14.2   3.7.6  3.7.6  3.8.10.2 8.13.2   8.14.2",
  texels:       "3.8.1 3.8.5  3.8.8   3.8.8   3.8.11  8.14.2   3.7.7  3.7.7  3.8.10.2 8.13.2   8.14.2",
  lod:          "3.8.1 3.8.5  3.8.8   3.8.8   3.8.11  8.14.1   3.7.7  3.7.7  3.8.10.1 8.13.1   8.14.1",
  mipmaps:      "3.8.1 3.8.5  3.8.8   3.8.8   3.8.11  8.14.3   3.7.7  3.7.7  3.8.10.4 8.13.3   8.14.3",
  levelErrors:  "3.8.1 3.8.5  3.8.8   3.8.8   3.8.11  8.10     3.7.7  3.7.7  3.8.10.4 8.9      8.10",
  immutable:    "-     -      -       -       -       8.14.3   -      -      3.8.7    8.9      8.10",
  generation:   "-     -      3.8.8   3.8.8   3.8.11  8.14.4   3.7.7  3.7.11 3.8.10.5 8.13.4   8.14.4",
  automatic:    "-     -      3.8.8   3.8.8   -       8.14.5   3.7.7  -      -        -        -",
  anisotropy:   "-     -      -       -       -       8.14     -      -      -        -        -",
  magnify:      "3.8.2 3.8.6  3.8.9   3.8.9   3.8.12  8.15     3.7.8  3.7.8  3.8.11   8.14     8.15",
  stencil:      "-     -      -       -       -       8.16     -      -      -        8.15     8.16",
  completeness: "3.8.1 3.8.5  3.8.10  3.8.10  3.8.14  8.17     3.7.9  3.7.10 3.8.13   8.16     8.17",
  compare:      "-     -      3.8.14  3.8.14  3.8.16  8.23.1   -      -      3.8.15.1 8.19.1   8.20.1",
  srgb:         "-     -      -       3.8.15  3.8.17  8.24     -      -      3.8.16   8.20     8.21",
  environment:  "3.8.5 3.8.9  3.8.13  3.8.13  3.9.2   15.2.1   3.7.12 3.8.2  3.9.2.1  14.2.1   14.2.1",
  access:       "-     -      -       3.11.2  3.9.2   11.1.3.5 -      3.8.2  3.9.2.1  11.1.3.5 11.1.3.5",
  vertex:       "-     -      -       2.15.4  2.11.7  11.1.3.5 -      2.10.5 2.12.9   11.1.3.5 11.1.3.5",
  fetch:        "-     -      -       -       2.11.7  11.1.3.2 -      -      2.12.9   11.1.3.2 11.1.3.2",
  attributes:   "6     6.1.12 6.1.14  6.1.15  -       21.6     -      -      -        -        -",
} as const;

export type SectionKey = keyof typeof SECTIONS;

/** Where an API's specification treats a subject, such as "GL 4.5 §8.14.2". WebGL defers to ES. */
export function sectionOf(api: Api, key: SectionKey): string | undefined {
  const family = api.family === "gl" ? "gl" : "es";
  // The one compatibility text that we cite is that of 4.6.
  const isCompat = family === "gl" && api.legacy && api.version >= 30;
  const version = isCompat ? 45 : Math.min(api.version, 45);
  const column = DOCUMENTS.findIndex((document) => document.family === family && version <= document.upTo);
  const section = SECTIONS[key].split(/ +/)[column];
  const title = isCompat ? "GL 4.6 compatibility" : api.version === 46 ? "GL 4.6" : DOCUMENTS[column].title;
  return section === "-" ? undefined : `${title} §${section}`;
}
