"""Invert a stack with PyLops's explicit operator.

Arguments: OUT-FOLDER WELL.las STACK.sgy [float32]

PyLops works in the precision of the wavelet, which is usually double.
"""

import sys

import numpy as np
from pylops.avo.poststack import PoststackInversion

import survey

out, well, stack, *single = sys.argv[1:]
precision = np.float32 if single else np.float64
data = survey.read(stack).T
vp, _, density = survey.background(well, len(data)).T
start = np.repeat((vp + density).astype(precision)[:, None], data.shape[1], axis=1)
# Its operator leaves out the half in r = d(ln Zp) / 2.
wavelet = (survey.ricker() / 2).astype(precision)
ln_zp, _ = PoststackInversion(data, wavelet, m0=start, explicit=True, epsI=0.05)
survey.write(f"{out}/zp.sgy", stack, np.exp(ln_zp.T))
