"""Hill-shade."""

import numpy as np

from isotach.core.arrays import Array
from isotach.core.terrain.domain import Domain


def hillshade(domain: Domain) -> Array:
    """From -1 in shadow to 1 in light, with the sun in the north-west. Gentle ground is exaggerated until it shows."""
    facing_sun = (domain.slope * np.exp(0.25j * np.pi)).real
    return np.asarray(np.tanh(facing_sun / max(1.2 * float(np.percentile(np.abs(domain.slope), 95)), 0.02)))
