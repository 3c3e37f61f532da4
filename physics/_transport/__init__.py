"""Drawing events: what `physics.events` does before its kernels, which are in `kernels/transport/`.

Nothing here has `EXAMPLES`, so `warm_up` leaves these kernels alone unless it is asked for "events" or
"transfer".
"""
