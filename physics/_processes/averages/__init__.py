"""Averages over a plasma, a field of light or a heat bath.

maxwellian    the average over a plasma, for `thermal_scattering`, `thermal_absorption` and `rosseland`
sharp_lines, redistribution    sums over the leptons of a plasma that conserve energy
planck        the average over light, for `inverse_compton` and `inverse_compton_spectrum`
heat_bath     the self-energy among photons and pairs
compton, fitted_compton        the cross section that the averages read, exact and fitted
"""
