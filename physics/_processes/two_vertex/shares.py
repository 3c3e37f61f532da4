"""A cross section, taken apart by the parts of its amplitude."""

from dataclasses import dataclass, field
from typing import Any

from physics._calls import arguments as check
from physics._calls.arguments import Values
from physics._calls.channels import DIAGRAMS, Channels


@dataclass(frozen=True, eq=False, kw_only=True)
class Shares(Channels):
    """The shares of a cross section by diagram, virtual level and virtual spin. They depend on the gauge.

    Attributes
    ----------
    values : ndarray
        The call's broadcast shape, then one axis for each name in `axes`. The diagrams are in the order
        "s", "u". Large shares can cancel, so take their sums with `select`, which keeps the digits.
    axes : tuple of str
        "diagram", "n_virtual", "spin_virtual", "mode" and "mode_final".
    incoming : tuple of str
        "mode", which is averaged rather than summed.

    Examples
    --------
    >>> from physics import Electron, Photon, compton
    >>> shares = compton.contribution_channels(1, Electron(), Photon(1.15, 1.3))
    >>> round(shares.select(n_virtual=2, mode="O"), 4)
    0.3268
    """

    _by_level: Channels = field(repr=False)
    _alone: Channels = field(repr=False)
    _interference: Channels = field(repr=False)
    _total: Channels = field(repr=False)

    def select(self, **options: Any) -> Values:
        """One share, or a sum of them.

        Parameters
        ----------
        **options : int or str
            A diagram, level, spin or mode for any of the `axes`. One that is left out, or None, is summed;
            the incoming mode is averaged.

        Returns
        -------
        float or ndarray
            In σ_T, with the call's broadcast shape. A level past the last gives 0.

        Raises
        ------
        ValueError
            If a name is not one of the `axes`, or its value is no diagram, level, spin or mode.

        Examples
        --------
        >>> from physics import Electron, Photon, compton
        >>> shares = compton.contribution_channels(1, Electron(), Photon(1.15, 1.3))
        >>> round(shares.select(mode="O"), 4)
        0.8995
        """
        chosen = {name: each for name, each in options.items() if each is not None or name not in self.axes}
        for summed in (self._total, self._by_level):  # sums that the kernel formed without cancellation
            if set(chosen) <= set(summed.axes):
                return summed.select(**chosen)
        return super().select(**chosen)

    def alone(self, diagram: str, **modes: str | None) -> Values:
        """The cross section that one diagram would give without the other.

        Parameters
        ----------
        diagram : {"s", "u"}
            In "s" the lepton absorbs first, and in "u" it emits first.
        **modes : {"O", "X"}
            `mode` and `mode_final`, as for `select`.

        Returns
        -------
        float or ndarray
            In σ_T, with the call's broadcast shape.

        Examples
        --------
        >>> from physics import Electron, Photon, compton
        >>> shares = compton.contribution_channels(1, Electron(), Photon(1.15, 1.3))
        >>> [round(shares.alone(diagram, mode="O"), 4) for diagram in "su"]
        [0.4941, 0.2543]
        """
        return self._alone.select(diagram=check.one_of("diagram", diagram, DIAGRAMS), **modes)

    def interference(self, **modes: str | None) -> Values:
        """What the cross section has beyond the two diagrams alone, from 2 Re(M_s M_u*).

        Parameters
        ----------
        **modes : {"O", "X"}
            `mode` and `mode_final`, as for `select`.

        Returns
        -------
        float or ndarray
            In σ_T, with the call's broadcast shape. It can be negative.

        Examples
        --------
        >>> from physics import Electron, Photon, compton
        >>> shares = compton.contribution_channels(1, Electron(), Photon(1.15, 1.3))
        >>> round(shares.interference(mode="O"), 4)
        0.1511
        """
        return self._interference.select(**modes)
