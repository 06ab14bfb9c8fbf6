"""A small emulator's sampler: 2D, RGBA8, powers of two, no mipmaps, in whole numbers.

    texproof run --target sampler --exec python3 --exec-arg sampler.py
"""
import json
import math
import sys

DECLARATION = "version=1 RGBA8 REPEAT CLAMP_TO_EDGE MIRRORED_REPEAT NEAREST LINEAR bytes"


def wrap(mode, i, size):
    if mode == "REPEAT":
        return i & (size - 1)
    if mode == "MIRRORED_REPEAT":
        return (~i if i & size else i) & (size - 1)
    return min(max(i, 0), size - 1)


def sample(texture, parameters, lookup):
    level = texture["levels"][0]
    width, height = level["width"], level["height"]

    def texel(i, j):
        at = 4 * (wrap(parameters["wrapT"], j, height) * width + wrap(parameters["wrapS"], i, width))
        return level["data"][at : at + 4]

    def mix(first, second, weight):
        return [(a * (256 - weight) + b * weight + 128) >> 8 for a, b in zip(first, second)]

    # Positions have 8 bits of fraction.
    u, v = math.floor(lookup["s"] * width * 256), math.floor(lookup["t"] * height * 256)
    if parameters["magFilter"] == "NEAREST":
        return texel(u >> 8, v >> 8)
    (i, alpha), (j, beta) = divmod(u - 128, 256), divmod(v - 128, 256)
    return mix(mix(texel(i, j), texel(i + 1, j), alpha), mix(texel(i, j + 1), texel(i + 1, j + 1), alpha), beta)


print(DECLARATION, flush=True)
for line in sys.stdin:
    request = json.loads(line)
    colors = [sample(request["texture"], request["parameters"], lookup) for lookup in request["lookups"]]
    print(json.dumps(colors), flush=True)
