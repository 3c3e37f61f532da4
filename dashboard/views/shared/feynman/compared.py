"""The process of each comparison with a published result. Its states are in the comparison's conditions."""

import re
from dataclasses import replace

from dashboard.model import Values
from dashboard.views.shared.feynman import graphs
from dashboard.views.shared.feynman.graphs import Graphs
from dashboard.views.shared.feynman.particles import bare, lepton, photon
from physics.comparisons import COMPARISONS

_ELECTRON, _POSITRON, _PHOTON = lepton(), lepton("positron"), photon()
_BY_TITLE = {
    "Double Compton": graphs.double_compton(_ELECTRON, _ELECTRON, _PHOTON),
    "Compton|Rosseland": graphs.compton(_ELECTRON, _ELECTRON, _PHOTON),
    "self-energy|heat bath": graphs.self_energy(_ELECTRON, _ELECTRON),
    "Width|Synchrotron": graphs.emission(_ELECTRON, _ELECTRON, _PHOTON),
    "One-photon pair": graphs.one_photon_pair(_PHOTON),
    "Two-photon pair": graphs.two_photon_pair(photon(name="γ₁"), photon(name="γ₂")),
    "One-photon annihilation": graphs.one_photon_annihilation(_ELECTRON, _POSITRON),
    "Two-photon annihilation": graphs.two_photon_annihilation(_ELECTRON, _POSITRON),
    "Index|Plasma modes|Vacuum resonance|To the observer": graphs.vacuum_polarisation(_PHOTON),
    "splitting": graphs.splitting("XOO"),
    "Mott|Coulomb": graphs.coulomb(_ELECTRON),
    "Møller": graphs.moller(_ELECTRON, _ELECTRON),
    "Bhabha": graphs.bhabha(_ELECTRON, _POSITRON),
}
"""The first pattern that a title has decides."""


def compared(p: Values) -> Graphs:
    title = COMPARISONS[p.comparison].title
    found = next((each for pattern, each in _BY_TITLE.items() if re.search(pattern, title)), [])
    return [
        replace(graph, lines=tuple(replace(line, particle=bare(line.particle)) for line in graph.lines))
        for graph in found
    ]
