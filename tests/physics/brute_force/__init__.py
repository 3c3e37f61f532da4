"""A slow, plain calculation of every process, for the library to be held against.

It shares nothing with the library: Dirac matrices act on a truncated oscillator basis, e^{ik·ρ} is a
matrix exponential, and a scattered positron is a particle of charge +e. There is no Laguerre function.
The modules and their functions have the library's names and arguments; their scalars do not broadcast.
"""
