"""Your sampler, for `texproof run --target sampler`. The fields and the words are in texproof's docs/sampler.md."""
import json
import math
import sys

# Add what yours has, such as LINEAR CLAMP_TO_EDGE MIRRORED_REPEAT npot.
DECLARATION = "version=1 RGBA8 REPEAT NEAREST"


def sample(texture, parameters, lookup):
    """Replace the body with a call of your own function. The result is [r, g, b, a], from 0 to 1."""
    level = texture["levels"][0]
    x = math.floor(lookup["s"] * level["width"]) % level["width"]
    y = math.floor(lookup["t"] * level["height"]) % level["height"]
    at = 4 * (y * level["width"] + x)
    return level["texels"][at : at + 4]


print(DECLARATION, flush=True)
for line in sys.stdin:
    request = json.loads(line)
    colors = [sample(request["texture"], request["parameters"], lookup) for lookup in request["lookups"]]
    print(json.dumps(colors), flush=True)
