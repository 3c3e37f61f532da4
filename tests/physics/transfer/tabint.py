"""Evaluates a table model with XSPEC's own `tabint`. A program, as XSPEC brings its own libraries."""

import ctypes
import json
import sys

import numpy as np
import xspectrampoline

path, edges, points, output = sys.argv[1], *map(json.loads, sys.argv[2:4]), sys.argv[4]
tabint = xspectrampoline.get_libraries().lib_xs_functions.tabint
floats, integer, text = np.ctypeslib.ndpointer(np.float32), ctypes.c_int, ctypes.c_char_p
tabint.argtypes = floats, integer, floats, integer, text, integer, text, floats, floats
spectra, errors = np.zeros((2, len(points), len(edges) - 1), np.float32)
for point, spectrum, error in zip(np.float32(points), spectra, errors, strict=True):
    tabint(np.float32(edges), spectrum.size, point, point.size, path.encode(), 1, b"add", spectrum, error)
np.save(output, spectra)
