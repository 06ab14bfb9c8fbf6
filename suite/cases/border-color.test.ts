import { expect, it } from "vitest";
import { FORMATS } from "../../oracle/gl/formats.js";
import { imagesOf } from "../../oracle/state/images.js";
import { BORDER } from "./calls.js";

it.each(["RGBA8", "R8", "RGB_565", "RGBA_4444", "RGBA8_SNORM", "RGBA16F", "R11F_G11F_B10F"])(
  "no texel of a %s pattern has the border's colour",
  (format) => {
    const channels = { RED: 1, RGB: 3, RGBA: 4 }[FORMATS[format].base];
    const border = BORDER.values.slice(0, channels);
    const images = imagesOf({ op: "upload", target: "TEXTURE_CUBE_MAP", format, size: [8, 8, 1], levels: 4 });
    const distances = images.flatMap(({ image: { texels } }) =>
      Array.from({ length: texels.length / 4 }, (_, at) =>
        Math.max(...border.map((value, channel) => Math.abs(value - texels[4 * at + channel]))),
      ),
    );
    expect(Math.min(...distances)).toBeGreaterThan(0.04);
  },
);
