"""Invert angle stacks with PyLops's explicit operator.

Arguments: OUT-FOLDER WELL.las STACK.sgy... DEGREES...
"""

import sys

import numpy as np
from pylops.avo.prestack import PrestackInversion

import survey

out, well, *rest = sys.argv[1:]
stacks, degrees = rest[: len(rest) // 2], np.array(rest[len(rest) // 2 :], dtype=float)
data = np.stack([survey.read(stack).T for stack in stacks], axis=1)
logs = survey.background(well, len(data))
start = np.repeat(logs[:, :, None], data.shape[2], axis=2)
ln = PrestackInversion(
    data, degrees, survey.ricker(), m0=start, explicit=True, epsI=0.05, vsvp=np.exp(logs[:, 1] - logs[:, 0])
)
vp, vs, density = ln.transpose(1, 2, 0)
for name, values in ("zp", vp + density), ("zs", vs + density), ("rho", density):
    survey.write(f"{out}/{name}.sgy", stacks[0], np.exp(values))
