// A sampler with everything that can be declared, written for clarity.
//
//   texproof run --target sampler --module sampler.mjs

export const declaration = `version=1
  1D 2D 3D CUBE_MAP RECTANGLE 1D_ARRAY 2D_ARRAY CUBE_MAP_ARRAY npot
  RGBA8 RGB8 RG8 R8 RGB565 RGBA4 RGB10_A2 RGBA16 ALPHA LUMINANCE LUMINANCE_ALPHA INTENSITY SRGB8_ALPHA8 SRGB8
  RGBA8_SNORM RG8_SNORM RGBA16F R16F RGBA32F RG32F R11F_G11F_B10F RGB9_E5
  RGBA8I RG16I RGBA32I RGBA8UI R16UI RGB16UI RGBA32UI STENCIL_INDEX8
  DEPTH_COMPONENT16 DEPTH_COMPONENT24 DEPTH_COMPONENT32F DEPTH24_STENCIL8 DEPTH32F_STENCIL8
  REPEAT CLAMP_TO_EDGE MIRRORED_REPEAT CLAMP_TO_BORDER MIRROR_CLAMP_TO_EDGE CLAMP MIRROR_CLAMP MIRROR_CLAMP_TO_BORDER
  NEAREST LINEAR NEAREST_MIPMAP_NEAREST LINEAR_MIPMAP_NEAREST NEAREST_MIPMAP_LINEAR LINEAR_MIPMAP_LINEAR
  lod derivatives bias offset gather fetch
  MIN_LOD MAX_LOD LOD_BIAS BASE_LEVEL MAX_LEVEL COMPARE SWIZZLE SEAMLESS ANISOTROPY REDUCTION`;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const modulo = (i, size) => ((i % size) + size) % size;
const mirror = (i) => (i < 0 ? -1 - i : i);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

// The direction in which each face lies, and those in which s and t grow on it.
// biome-ignore format: a table
const FACES = [
  [[1, 0, 0], [0, 0, -1], [0, -1, 0]], [[-1, 0, 0], [0, 0, 1], [0, -1, 0]],
  [[0, 1, 0], [1, 0, 0], [0, 0, 1]], [[0, -1, 0], [1, 0, 0], [0, 0, -1]],
  [[0, 0, 1], [1, 0, 0], [0, -1, 0]], [[0, 0, -1], [-1, 0, 0], [0, -1, 0]],
];

/** The face that a direction points at, the position on it, and how a change of the direction moves that. */
function project(direction) {
  const distances = FACES.map(([major]) => dot(major, direction));
  const distance = Math.max(...distances);
  const face = distances.indexOf(distance);
  const [major, ...axes] = FACES[face];
  const across = axes.map((axis) => dot(axis, direction) / distance);
  const moved = (change) => axes.map((axis, n) => (dot(axis, change) - across[n] * dot(major, change)) / distance / 2);
  return { face, position: across.map((value) => (value + 1) / 2), moved };
}

/** A texel's index under a wrap mode. One that is off the image means the border. */
function wrap(mode, i, size, linear) {
  if (mode === "REPEAT") return modulo(i, size);
  if (mode === "MIRRORED_REPEAT") return size - 1 - mirror(modulo(i, 2 * size) - size);
  const index = mode.startsWith("MIRROR") ? mirror(i) : i;
  const reachesBorder = mode.includes("BORDER") || (linear && !mode.includes("EDGE"));
  return reachesBorder ? index : clamp(index, 0, size - 1);
}

/** The border colour has only the channels that the format has. */
function borderTexel({ baseFormat }, [r, g, b, a]) {
  const texels = {
    RG: [r, g, 0, 1],
    RGB: [r, g, b, 1],
    RGBA: [r, g, b, a],
    ALPHA: [0, 0, 0, a],
    LUMINANCE: [r, r, r, 1],
    LUMINANCE_ALPHA: [r, r, r, a],
    INTENSITY: [r, r, r, r],
  };
  return texels[baseFormat] ?? [r, 0, 0, 1];
}

function passes(compare, ref, depth) {
  const when = { LESS: "<", LEQUAL: "<=", EQUAL: "=", GEQUAL: ">=", GREATER: ">", NOTEQUAL: "<>", ALWAYS: "<=>" };
  return (when[compare] ?? "").includes(ref < depth ? "<" : ref > depth ? ">" : "=");
}

const decodeSrgb = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);

export function sample(texture, parameters, lookup) {
  const { target, format, levels } = texture;
  const { baseLevel, minFilter, compare } = parameters;
  const isCube = target.includes("CUBE");
  const axes = target.includes("1D") ? [0] : target.includes("3D") ? [0, 1, 2] : [0, 1];
  const sizeOf = (level) => [levels[level].width, levels[level].height, levels[level].depth];
  const scaleOf = (level) => (target === "TEXTURE_RECTANGLE" ? [1, 1] : sizeOf(level));

  const coord = [lookup.s, lookup.t, lookup.r];
  const { face, position, moved } = isCube ? project(coord) : { face: 0, position: coord, moved: (change) => change };
  const layers = target.includes("ARRAY") ? sizeOf(baseLevel)[axes.length] / (isCube ? 6 : 1) : 1;
  const layer = clamp(Math.round(lookup.layer), 0, layers - 1);

  /** A texel as the filter sees it. */
  function texel(level, index, onFace = face) {
    const size = sizeOf(level);
    const [x, y = 0, z = 0] = [...index, isCube ? 6 * layer + onFace : layer];
    const at = 4 * (x + size[0] * (y + size[1] * z));
    const isInside = index.every((i, axis) => i >= 0 && i < size[axis]);
    const value = isInside ? [...levels[level].texels.slice(at, at + 4)] : borderTexel(texture, parameters.borderColor);
    const ref = format.includes("32F") ? lookup.ref : clamp(lookup.ref, 0, 1);
    if (compare !== "NONE") return [Number(passes(compare, ref, value[0])), 0, 0, 1];
    return format.startsWith("SRGB") ? value.map((each, channel) => (channel < 3 ? decodeSrgb(each) : each)) : value;
  }

  /** A texel off the face lies on the next one. A corner is the mean of the three texels round it. */
  function seamlessTexel(level, [i, j]) {
    const size = levels[level].width;
    const [inI, inJ] = [i, j].map((index) => clamp(index, 0, size - 1));
    if (i !== inI && j !== inJ) {
      const [a, b, c] = [seamlessTexel(level, [inI, j]), seamlessTexel(level, [i, inJ]), texel(level, [inI, inJ])];
      return a.map((value, channel) => (value + b[channel] + c[channel]) / 3);
    }
    const [major, right, up] = FACES[face];
    const next = project(
      major.map((part, n) => size * part + (2 * i + 1 - size) * right[n] + (2 * j + 1 - size) * up[n]),
    );
    const index = next.position.map((along) => Math.floor(along * size));
    return texel(level, index, next.face);
  }

  /** The texels that a filter reads on one level, with their weights. */
  function taps(level, linear, share) {
    let found = [{ index: [], weight: share }];
    for (const axis of axes) {
      const size = sizeOf(level)[axis];
      const mode = parameters.seamless ? "CLAMP" : [parameters.wrapS, parameters.wrapT, parameters.wrapR][axis];
      let u = position[axis] * scaleOf(level)[axis] + lookup.offset[axis];
      if (mode === "CLAMP") u = clamp(u, 0, size);
      if (mode === "MIRROR_CLAMP_EXT") u = clamp(u, -size, size);
      const first = Math.floor(linear ? u - 0.5 : u);
      const alpha = u - 0.5 - first;
      const weights = linear ? [1 - alpha, alpha] : [1];
      found = weights.flatMap((weight, step) =>
        found.map((tap) => ({
          index: [...tap.index, wrap(mode, first + step, size, linear)],
          weight: tap.weight * weight,
        })),
      );
    }
    const read = parameters.seamless ? seamlessTexel : texel;
    return found.map(({ index, weight }) => ({ value: read(level, index), weight }));
  }

  const swizzled = ([r, g, b, a]) =>
    parameters.swizzle.map((name) => ({ RED: r, GREEN: g, BLUE: b, ALPHA: a, ZERO: 0, ONE: 1 })[name]);

  if (lookup.kind === "fetch") {
    const index = axes.map((axis) => coord[axis] + lookup.offset[axis]);
    return swizzled(texel(baseLevel + lookup.lod, index));
  }
  if (lookup.kind === "gather") {
    const four = taps(baseLevel, true, 1);
    return [2, 3, 1, 0].map((tap) => swizzled(four[tap].value)[lookup.component]);
  }

  const length = (change) => Math.hypot(...axes.map((axis) => moved(change)[axis] * scaleOf(baseLevel)[axis]));
  const lodBase = lookup.kind === "lod" ? lookup.lod : Math.log2(Math.max(length(lookup.dx), length(lookup.dy)));
  const lod = clamp(lodBase + parameters.lodBias + lookup.bias, parameters.minLod, parameters.maxLod);
  const filter = lod > 0 ? minFilter : parameters.magFilter;
  const lastLevel = Math.min(levels.length - 1, parameters.maxLevel);
  let depth = filter.includes("MIPMAP") ? Math.min(baseLevel + lod, lastLevel) : baseLevel;
  if (filter.endsWith("MIPMAP_NEAREST")) depth = Math.round(depth);
  const [level, linear] = [Math.floor(depth), filter.startsWith("LINEAR")];
  const fraction = depth - level;
  const read = [...taps(level, linear, 1 - fraction), ...(fraction > 0 ? taps(level + 1, linear, fraction) : [])];
  const counted = read.filter(({ weight }) => weight > 0);

  const extreme = { MIN: Math.min, MAX: Math.max }[parameters.reduction];
  const reduce = (channel) =>
    extreme
      ? extreme(...counted.map(({ value }) => value[channel]))
      : counted.reduce((sum, { value, weight }) => sum + weight * value[channel], 0);
  return swizzled([0, 1, 2, 3].map(reduce));
}
