"""Averages over a plasma, a field of light or a heat bath.

rapidity      the lines that leptons of any speed see, for `thermal_scattering` and `thermal_absorption`
maxwellian, populations        the average over a thermal plasma, also for `rosseland`; and over other leptons
sharp_lines, redistribution    sums over the leptons of a plasma that conserve energy
planck        the average over light, for `inverse_compton` and `inverse_compton_spectrum`
heat_bath     the self-energy among photons and pairs
compton, fitted_compton        the cross section that the averages read, exact and fitted
compton_cells, compton_terms   one fit, and its size
"""
