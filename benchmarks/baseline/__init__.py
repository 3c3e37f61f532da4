"""The library's formulas in vectorised NumPy and SciPy: what a competent user would write instead.

It covers what the benchmark's jobs need (incoming leptons on the lowest level, the default regulator) and
takes every saving that NumPy allows: real arithmetic, recurrences, level windows, symmetries, all channels
in one pass, blocks that fit the cache, and quadrature mapped onto the known poles.
"""
