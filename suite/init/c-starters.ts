// The C files that a user fills in.
import { posix } from "node:path";
import { apiNamed } from "../../oracle/gl/apis.js";
import { WINDOW_SIZE } from "../adapters/adapter.js";
import { FOLDER, type Setup } from "./setup.js";

function userIncludes({ header, defines }: Setup): string {
  const fromFolder = (path: string): string => (/^(\/|\w:)/.test(path) ? path : posix.relative(FOLDER, path));
  const lines = [
    ...defines.map((name) => `#define ${name}`),
    ...header.map((path) => `#include "${fromFolder(path)}"`),
  ];
  return lines.join("\n") || "/* Include your header here. */";
}

function namesInclude(...more: string[]): string {
  return `
/* If a function has other arguments than GL's, or an enum another name, define a macro with GL's name here. */

#ifndef TEXPROOF_SCAN
${["build/names.h", ...more].map((file) => `#include "${file}"`).join("\n")}
#endif
`;
}

function refusalLine({ api: name }: Setup): string {
  if (!name) return '  /* Return a reason, such as "only GL 1.1 is offered", for an API that you lack. */';
  const { family, version } = apiNamed(name);
  return `  if (family != TEXPROOF_FAMILY_${family.toUpperCase()} || version > ${version}) return "only ${name} is offered";`;
}

export function hooksSource(setup: Setup): string {
  return `/* How texproof reaches your GL. texproof.h describes each hook. */
#include "texproof.h"

${userIncludes(setup)}
${setup.header.length > 0 ? namesInclude() : ""}
enum { WINDOW_SIDE = ${WINDOW_SIZE} };

const char *texproof_create_context(int family, int version, int profile, int width, int height) {
  (void)family, (void)version, (void)profile, (void)width, (void)height;
${refusalLine(setup)}
  /* In place of the next line, make a context current, with a window of width x height, and return 0. */
  return "texproof_create_context is not filled in yet";
}

/* If your GL has no working glReadPixels, turn this on and say where its pixels are. */
#if 0
void texproof_read_frame(int x, int y, int width, int height, unsigned char *rgba) {
  for (int row = y; row < y + height; row++)
    for (int column = x; column < x + width; column++, rgba += 4) {
      /* As written: 0xAARRGGBB, with the top row first. */
      unsigned pixel = your_pixels[(WINDOW_SIDE - 1 - row) * WINDOW_SIDE + column];
      rgba[0] = pixel >> 16 & 255, rgba[1] = pixel >> 8 & 255, rgba[2] = pixel & 255, rgba[3] = pixel >> 24;
    }
}
#endif
`;
}

const BARE_BODY = `  /* Replace this with a call of your own function. The result is r, g, b and a, from 0 to 1. */
  const texproof_level *level = &texture->levels[0];
  int x = (int)floor(at->s * level->width) & (level->width - 1);
  int y = (int)floor(at->t * level->height) & (level->height - 1);
  for (int c = 0; c < 4; c++) color[c] = level->texels[4 * (y * level->width + x) + c];
  (void)parameters;`;

const GL_BODY = `  static int has_context;
  if (!has_context) {
    /* Make a context current here. */
    has_context = 1;
  }
  unsigned name = texproof_load_texture(texture, parameters);
  /* Sample the texture \`name\` at (at->s, at->t) as a shader would, and write r, g, b and a to \`color\`, from 0 to 1. */
  (void)name, (void)at, (void)color;`;

/** With `hasGl`, the texture reaches the user's function through their own GL calls. */
export function samplerSource(setup: Setup, hasGl: boolean): string {
  return `/* Your sampler, for \`texproof run --target sampler\`. The fields and the words are in texproof's docs/sampler.md. */
#include <math.h>

#include "texproof_sampler.h"

${userIncludes(setup)}
${hasGl ? namesInclude("texproof_sampler_gl.h") : ""}
/* Add what yours has, such as LINEAR CLAMP_TO_EDGE MIRRORED_REPEAT npot. */
const char *texproof_sampler_declaration(void) { return "version=1 RGBA8 REPEAT NEAREST"; }

void texproof_sample(const texproof_texture *texture, const texproof_parameters *parameters, const texproof_lookup *at,
                     double color[4]) {
${hasGl ? GL_BODY : BARE_BODY}
}
`;
}
