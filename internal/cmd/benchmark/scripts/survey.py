"""What the scripts share: reading and writing a cube, its wavelet and its well.

Each script is given the true wavelet and scale and a fixed damping, so it ties,
tunes, checks and hashes nothing.
"""

import os
import shutil

import numpy as np
import segyio

STEP = 0.002  # s


def read(path):
    """Return the samples, by trace and time."""
    with segyio.open(path, ignore_geometry=True) as file:
        return file.trace.raw[:]


def write(path, like, traces):
    """Write traces under the headers of another file, and sync them."""
    shutil.copyfile(like, path)  # much quicker than copying headers with segyio
    with segyio.open(path, "r+", ignore_geometry=True) as file:
        file.trace = np.ascontiguousarray(traces, dtype=np.float32)
    with open(path, "rb+") as file:
        os.fsync(file.fileno())


def ricker(peak_hz=25, length=61):
    phase = (np.pi * peak_hz * STEP * (np.arange(length) - length // 2)) ** 2
    return (1 - 2 * phase) * np.exp(-phase)


def background(las_path, samples):
    """Return smooth ln Vp, ln Vs and ln density in two-way time, by time and log."""
    with open(las_path) as file:
        rows = file.read().split("~A")[1].splitlines()[1:]
    depth, sonic, shear, density = np.loadtxt(rows, unpack=True)
    times = np.cumsum(2e-6 * sonic * np.diff(depth, prepend=0))
    window = np.hanning(101) / np.hanning(101).sum()
    logs = np.log([1e6 / sonic, 1e6 / shear, density])
    logs = [np.interp(STEP * np.arange(-50, samples + 50), times, log) for log in logs]
    return np.transpose([np.convolve(log, window, "valid") for log in logs])
