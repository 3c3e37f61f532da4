"""How a process describes itself to warming up, the tables and the generic tests.

Its module ends with two dictionaries, which `physics._catalogue` collects:

- `EXAMPLES`: arguments by name, under a pattern of public functions such as "compton.*". Each function takes
  the ones that it cannot do without, from the longest pattern that has them. It takes all of those under its
  own full name.
- `TABLES`: a `TableKind` under each name that `physics.tables` is to offer.

If an example leaves a kernel out, `WARM_UPS` has, under the function's name, the changes that reach it.
"""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple


class Features(NamedTuple):
    """What lies along an energy axis: lines with an `omega` and a `width`, and the energies of thresholds."""

    lines: Sequence[Any] = ()
    thresholds: Sequence[float] = ()


class TableKind(NamedTuple):
    """A kind of table. The signature of the public `function` gives its axes, states and options.

    The other functions get those of its arguments that they name.
    """

    summary: str
    units: str
    function: str  # such as "compton.cross_section"
    channels: str | None = None  # the public function that gives all states at once
    highest_level: Callable[..., Any] | None = None  # that a lepton can end on
    features: Callable[..., Features] | None = None  # up to the photon's energy
    by_mode: Callable[..., Any] | None = None  # stands in for `channels` if `beyond` allows more levels
    needs_level: bool = False  # nothing happens on the lowest
    fixed: Mapping[str, Any] = MappingProxyType({})  # arguments of `function` that this kind settles
    elliptical: bool = False  # its photon may have an ellipticity
    power_law: bool = False  # its plasma is `NonThermal`, and not `Thermal`
    fields: Mapping[str, str] = MappingProxyType({})  # what each field of a named tuple holds, in `units`
