import type { Family } from "./apis.js";

/** The version that made a feature core, then the extensions that bring it. */
type Source = readonly [since: number, ...extensions: string[]];

export interface FeatureRow extends Partial<Record<Family, Source>> {
  /** Features without which this one does not exist. They stand earlier in the table. */
  readonly needs?: readonly string[];
  /** Extensions that may or may not make the feature's enums legal. Calls with those enums are then not judged. */
  readonly unsure?: readonly string[];
}

const NEVER = Number.POSITIVE_INFINITY;
const ES2 = { es: [20], webgl: [20] } as const;
const ES3 = { es: [30], webgl: [30] } as const;
const ES_BORDER = ["OES_texture_border_clamp", "EXT_texture_border_clamp"] as const;
const ANISOTROPIC = "EXT_texture_filter_anisotropic";

/** Every difference between APIs in what exists. `fixedFunction` is no row: it follows from the API's profile. */
const TABLE = {
  desktop: { gl: [10] },
  native: { gl: [10], es: [10] },
  compat: { gl: [10], needs: ["fixedFunction"] },
  fixedPoint: { es: [10], needs: ["fixedFunction"] },
  shaders: { gl: [20], ...ES2 },
  modern: { gl: [30], ...ES3 },
  multitexture: { gl: [13, "ARB_multitexture"], es: [11], webgl: [20] },
  framebuffers: { gl: [30, "ARB_framebuffer_object", "EXT_framebuffer_object"], ...ES2 },
  blit: { gl: [30, "ARB_framebuffer_object", "EXT_framebuffer_blit"], ...ES3, needs: ["framebuffers"] },

  texture3D: { gl: [12], es: [30, "OES_texture_3D"], webgl: [30], unsure: ["EXT_texture3D"] },
  cube: { gl: [13, "ARB_texture_cube_map", "EXT_texture_cube_map"], es: [20, "OES_texture_cube_map"], webgl: [20] },
  rectangle: {
    gl: [31, "ARB_texture_rectangle"],
    unsure: ["NV_texture_rectangle", "EXT_texture_rectangle", "ANGLE_texture_rectangle", "ARB_texture_rectangle"],
  },
  array1D: { gl: [30], unsure: ["EXT_texture_array", "MESA_texture_array"] },
  array2D: { gl: [30], ...ES3, unsure: ["EXT_texture_array", "MESA_texture_array", "NV_texture_array"] },
  cubeArray: {
    gl: [40, "ARB_texture_cube_map_array"],
    es: [32, "OES_texture_cube_map_array", "EXT_texture_cube_map_array"],
    needs: ["modern"],
    unsure: ["ARB_texture_cube_map_array"],
  },
  // GL 3.2 has these targets, but TexParameter takes them only from 4.3 on.
  multisample: { gl: [43], es: [31], unsure: ["ARB_texture_storage_multisample", "ANGLE_texture_multisample"] },
  multisampleArray: {
    gl: [43],
    es: [32, "OES_texture_storage_multisample_2d_array"],
    needs: ["multisample"],
    unsure: ["ARB_texture_storage_multisample"],
  },
  npotImages: { gl: [20, "ARB_texture_non_power_of_two"], es: [20, "OES_texture_npot"], webgl: [20] },
  npotSampling: {
    gl: [20, "ARB_texture_non_power_of_two"],
    es: [30, "OES_texture_npot", "ARB_texture_non_power_of_two"],
    webgl: [30],
    unsure: ["NV_texture_npot_2D_mipmap", "IMG_texture_npot"],
  },
  storage: {
    gl: [42, "ARB_texture_storage"],
    ...ES3,
    needs: ["modern"],
    unsure: ["ARB_texture_storage", "EXT_texture_storage"],
  },

  samplers: { gl: [33, "ARB_sampler_objects"], ...ES3 },
  integerForms: { gl: [30], es: [32, ...ES_BORDER], needs: ["modern"] },
  directAccess: { gl: [45, "ARB_direct_state_access"], needs: ["modern"] },

  clampToEdge: { gl: [12, "EXT_texture_edge_clamp", "SGIS_texture_edge_clamp"], es: [11], webgl: [20] },
  borderColor: { gl: [10], es: [32, ...ES_BORDER], unsure: ["NV_texture_border_clamp"] },
  clampToBorder: {
    gl: [13, "ARB_texture_border_clamp", "SGIS_texture_border_clamp"],
    es: [32, ...ES_BORDER],
    unsure: ["NV_texture_border_clamp"],
  },
  mirroredRepeat: {
    gl: [14, "ARB_texture_mirrored_repeat", "IBM_texture_mirrored_repeat"],
    es: [20, "OES_texture_mirrored_repeat"],
    webgl: [20],
  },
  mirrorClampToEdge: {
    gl: [44, "ARB_texture_mirror_clamp_to_edge", "EXT_texture_mirror_clamp", "ATI_texture_mirror_once"],
    es: [NEVER, "EXT_texture_mirror_clamp_to_edge"],
    webgl: [NEVER, "EXT_texture_mirror_clamp_to_edge"],
  },
  mirrorClamp: { gl: [NEVER, "EXT_texture_mirror_clamp", "ATI_texture_mirror_once"] },
  mirrorClampToBorder: { gl: [NEVER, "EXT_texture_mirror_clamp"] },

  lodClamp: { gl: [12, "SGIS_texture_lod"], ...ES3 },
  maxLevel: { gl: [12, "SGIS_texture_lod"], es: [30, "APPLE_texture_max_level"], webgl: [30] },
  lodBias: { gl: [14], unsure: ["EXT_texture_lod_bias", "QCOM_texture_lod_bias"] },
  unitBias: { gl: [14, "EXT_texture_lod_bias"], es: [NEVER, "EXT_texture_lod_bias"], needs: ["fixedFunction"] },
  autoMipmap: { gl: [14, "SGIS_generate_mipmap"], es: [11], needs: ["fixedFunction"] },
  anisotropy: {
    gl: [46, "ARB_texture_filter_anisotropic", ANISOTROPIC],
    es: [NEVER, ANISOTROPIC],
    webgl: [NEVER, ANISOTROPIC],
  },
  reduction: {
    gl: [NEVER, "ARB_texture_filter_minmax", "EXT_texture_filter_minmax"],
    es: [NEVER, "EXT_texture_filter_minmax"],
    needs: ["modern"],
    unsure: ["ARB_texture_filter_minmax", "EXT_texture_filter_minmax"],
  },
  seamlessSwitch: { gl: [32, "ARB_seamless_cube_map"] },
  seamlessAlways: ES3,
  seamlessParameter: { gl: [NEVER, "ARB_seamless_cubemap_per_texture", "AMD_seamless_cubemap_per_texture"] },

  swizzle: { gl: [33, "ARB_texture_swizzle", "EXT_texture_swizzle"], es: [30] },
  swizzleAll: { gl: [33, "ARB_texture_swizzle", "EXT_texture_swizzle"] },
  depth: { gl: [14, "ARB_depth_texture"], ...ES3 },
  unsizedDepth: { es: [NEVER, "OES_depth_texture"], needs: ["shaders"] },
  depthMode: { gl: [14, "ARB_depth_texture"], needs: ["compat"] },
  depthModeRed: { gl: [30, "ARB_texture_rg"], needs: ["depthMode"] },
  compare: { gl: [14, "ARB_shadow"], es: [30, "EXT_shadow_samplers"], webgl: [30] },
  compareAll: { gl: [15, "EXT_shadow_funcs"], es: [30, "EXT_shadow_samplers"], webgl: [30], needs: ["compare"] },
  stencilMode: {
    gl: [43, "ARB_stencil_texturing"],
    es: [31],
    webgl: [NEVER, "WEBGL_stencil_texturing"],
    needs: ["modern"],
    unsure: ["ARB_stencil_texturing", "ANGLE_stencil_texturing"],
  },
  stencilFormat: { gl: [44, "ARB_texture_stencil8"], es: [32, "OES_texture_stencil8"], needs: ["stencilMode"] },
  packedPixels: { gl: [12], es: [11], webgl: [20] },
  norm16: { gl: [30] },
  signedFormats: { gl: [31], ...ES3 },
  srgb: { gl: [21, "EXT_texture_sRGB"], ...ES3 },
  srgbDecode: { gl: [NEVER, "EXT_texture_sRGB_decode"], es: [NEVER, "EXT_texture_sRGB_decode"] },
  unsizedFloat: { es: [NEVER, "OES_texture_float"], webgl: [NEVER, "OES_texture_float"], needs: ["shaders"] },
  floatLinear: { gl: [10], es: [NEVER, "OES_texture_float_linear"], webgl: [NEVER, "OES_texture_float_linear"] },
  unclampedBorder: { gl: [30, "ARB_texture_float"], es: [20], unsure: ["ARB_color_buffer_float", "ATI_texture_float"] },

  gather: { gl: [40], es: [31] },
  shaderLod: {
    gl: [30, "ARB_shader_texture_lod"],
    es: [30, "EXT_shader_texture_lod"],
    webgl: [30, "EXT_shader_texture_lod"],
    needs: ["shaders"],
  },
  shadowLod: { gl: [NEVER, "EXT_texture_shadow_lod"], es: [NEVER, "EXT_texture_shadow_lod"], needs: ["modern"] },
} as const satisfies Record<string, FeatureRow>;

export type Feature = keyof typeof TABLE | "fixedFunction";

export const FEATURES: Readonly<Record<string, FeatureRow>> = TABLE;
