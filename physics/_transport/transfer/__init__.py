"""Radiative transfer: what `physics.transfer` does around the kernel in `kernels/transport/walk.py`.

`model` has the arguments. `run` cuts the source photons into blocks: `sources` draws each, `walks` follows it
with the ceilings of `atlas`, and `tallies` adds it up.
"""
