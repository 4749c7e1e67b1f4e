"""Invert a stack with PyLops's explicit operator. Arguments: OUT-FOLDER WELL.las STACK.sgy"""

import sys

import numpy as np
from pylops.avo.poststack import PoststackInversion

import survey

out, well, stack = sys.argv[1:]
data = survey.read(stack).T
vp, _, density = survey.background(well, len(data)).T
start = np.repeat((vp + density)[:, None], data.shape[1], axis=1)
# Its operator leaves out the half in r = d(ln Zp) / 2.
ln_zp, _ = PoststackInversion(data, survey.ricker() / 2, m0=start, explicit=True, epsI=0.05)
survey.write(f"{out}/zp.sgy", stack, np.exp(ln_zp.T))
