"""Single events, drawn from the processes' own amplitudes.

Each file has routines that draw one event from a `Stream`, for other compiled code to call, and a kernel
that loops over them for `physics/_transport/`.
"""
