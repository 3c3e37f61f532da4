"""A photon's momentum on the light cone, which keeps its digits at any angle and under any boost along B."""

from typing import Any

import numpy as np

from physics._calls.arguments import Array


def light_cone(omega: Any, theta: Any) -> tuple[Array, Array]:
    """ω ± k_z. Each is exactly 0 where it should be, at θ = π or 0."""
    return 2 * omega * np.sin(0.5 * (np.pi - theta)) ** 2, 2 * omega * np.sin(0.5 * theta) ** 2
