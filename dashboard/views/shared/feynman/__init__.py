"""What a tab names as its `graphs`: the Feynman diagrams of its process, labelled from its controls."""

from dataclasses import replace

from dashboard.model import Values, styles
from dashboard.model.feynman import Particle
from dashboard.views.shared.ellipse import is_elliptical
from dashboard.views.shared.feynman import graphs
from dashboard.views.shared.feynman.graphs import Graphs
from dashboard.views.shared.feynman.particles import below, final, lepton, photon, raised, virtual

_OTHER = {"electron": "positron", "positron": "electron"}


def _incoming(p: Values) -> Particle:
    return lepton(p.particle, p.n, p.spin)


def _light(p: Values, mode: str | None) -> Particle:
    """The photon that the page's ellipticity belongs to."""
    linear = photon(mode)
    return replace(linear, label=(*linear.label, "elliptical")) if is_elliptical(p) else linear


def compton(p: Values, inner: Particle | None = None) -> Graphs:
    return graphs.compton(_incoming(p), final(p.particle), _light(p, p.mode), inner)


def resonance(p: Values) -> Graphs:
    resonant, _ = compton(p, virtual(p.particle, raised(p.n, p.line)))
    return [replace(resonant, caption="s diagram: the enlarged line’s term"), compton(p)[1]]


def thermal_scattering(p: Values) -> Graphs:
    first = lepton(p.particle, 0 if p.levels == "lowest" else None)
    return graphs.compton(first, final(p.particle), _light(p, p.mode))


def thermal_lines(p: Values) -> Graphs:
    lines = lepton(p.particle), final(p.particle), _light(p, None)
    return graphs.emission(*lines) + graphs.absorption(*lines)


def cool_scattering(p: Values) -> Graphs:
    return graphs.compton(lepton(n=0), final(), photon())


def inverse_compton(p: Values) -> Graphs:
    return graphs.compton(lepton(n=0), final(n=0 if p.final == 0 else None), photon())


def double_compton(p: Values) -> Graphs:
    return graphs.double_compton(lepton(n=0), final(n=0), photon(p.mode))


def collision(p: Values) -> Graphs:
    electron = lepton(n=p.n)
    if p.process == "coulomb":
        return graphs.coulomb(electron)
    if p.process == "moller":
        return graphs.moller(electron, lepton(n=0))
    return graphs.bhabha(electron, lepton("positron", 0))


def lowest_collision(p: Values) -> Graphs:
    return collision(p.but(n=0))


def bhabha_pole(p: Values) -> Graphs:
    return collision(p.but(n=0, process="bhabha"))[::-1]


def emission(p: Values) -> Graphs:
    return graphs.emission(_incoming(p), final(p.particle, below(p.n)), photon())


def two_photon_emission(p: Values) -> Graphs:
    return graphs.two_photon_emission(_incoming(p), final(p.particle, raised(p.n, -1)))


def self_energy(p: Values) -> Graphs:
    return graphs.self_energy(lepton(p.particle, p.n), virtual(p.particle))


def decay(p: Values) -> Graphs:
    q = p.but(spin=None, n=None if p.x == "n" else p.n)
    return emission(q) + self_energy(q)


def heat_bath(p: Values) -> Graphs:
    q = p.but(n=p.bath_n)
    return [
        *(emission(q) if below(q.n) else []),
        *graphs.absorption(_incoming(q), final(p.particle), photon()),
        *graphs.one_photon_annihilation(_incoming(q), final(_OTHER[p.particle])),
    ]


def absorption(p: Values) -> Graphs:
    (line,) = graphs.absorption(_incoming(p), final(p.particle, raised(p.n, p.line)), _light(p, p.mode))
    return [replace(line, caption="Absorption in the enlarged line")]


def one_photon_pair(p: Values) -> Graphs:
    return graphs.one_photon_pair(photon(p.mode))


def two_photon_pair(p: Values) -> Graphs:
    return graphs.two_photon_pair(photon(p.mode_1, "γ₁"), photon(p.mode_2, "γ₂"))


def trident(p: Values) -> Graphs:
    return graphs.trident(lepton(n=p.n, spin=p.spin))


def annihilation(p: Values) -> Graphs:
    pair = (
        lepton("electron", p.n_electron, p.spin_electron),
        lepton("positron", p.n_positron, p.spin_positron),
    )
    return graphs.one_photon_annihilation(*pair) + graphs.two_photon_annihilation(*pair)


def refraction(p: Values) -> Graphs:
    return graphs.vacuum_polarisation(photon("O")) + graphs.vacuum_polarisation(photon("X"))


def _open_splittings(parent: str | None, selection: str) -> Graphs:
    channels = styles.SPLITTING if selection == "cp" else ["XOO"]
    return [
        graph for channel in channels if parent in (None, channel[0]) for graph in graphs.splitting(channel)
    ]


def splitting(p: Values) -> Graphs:
    closed = [
        replace(graph, caption="Closed by the vacuum’s dispersion") for graph in graphs.splitting("OXO")
    ]
    return _open_splittings(p.parent, p.selection) or closed


def escape(p: Values) -> Graphs:
    return _open_splittings(p.mode, p.selection) + one_photon_pair(p)


def contest(p: Values) -> Graphs:
    scattering, _ = graphs.compton(lepton(n=0), final(), photon(p.mode))
    return [replace(scattering, caption="Scattering (and the u diagram)"), *escape(p)]


def landau_state(p: Values) -> Graphs:
    return graphs.in_the_field(lepton(p.particle, p.n))
