"""Invert a stack with one damped filter. Arguments: OUT-FOLDER WELL.las STACK.sgy"""

import sys

import numpy as np

import survey

out, well, stack = sys.argv[1:]
data = survey.read(stack)
samples, wavelet = data.shape[1], survey.ricker()
padded = 2 ** int(np.ceil(np.log2(samples)))
centred = np.roll(np.pad(wavelet, (0, padded - len(wavelet))), -(len(wavelet) // 2))
forward = np.fft.rfft(centred) * 1j * np.pi * np.fft.rfftfreq(padded)
inverse = forward.conj() / (np.abs(forward) ** 2 + 0.05)
relative = np.fft.irfft(np.fft.rfft(data, padded) * inverse, padded)[:, :samples]
vp, _, density = survey.background(well, samples).T
survey.write(f"{out}/zp.sgy", stack, np.exp(relative + vp + density))
