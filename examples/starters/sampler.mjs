// Your sampler, for `texproof run --target sampler`. The fields and the words are in texproof's docs/sampler.md.

// Add what yours has, such as LINEAR CLAMP_TO_EDGE MIRRORED_REPEAT npot.
export const declaration = "version=1 RGBA8 REPEAT NEAREST";

// Replace the body with a call of your own function. The result is [r, g, b, a], from 0 to 1.
export function sample(texture, _parameters, lookup) {
  const { width, height, texels } = texture.levels[0];
  const x = Math.floor(lookup.s * width) & (width - 1);
  const y = Math.floor(lookup.t * height) & (height - 1);
  const at = 4 * (y * width + x);
  return texels.slice(at, at + 4);
}
