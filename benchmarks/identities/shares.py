"""The shares of Compton scattering by diagram, virtual level and virtual spin."""

import numpy as np

from benchmarks.identities import situations
from benchmarks.identities.judging import Trial, check
from physics import compton

_TIGHT = 1e-10


@check(300)
def compton_shares_add_up(trial: Trial) -> None:
    given = situations.scattering(trial, 12)
    arguments, mode = (given["b"], given["lepton"], given["photon"]), given["photon"].mode
    options = {"regulator": given["regulator"], "rtol": given["rtol"]}
    shares = trial.ask(compton.contribution_channels, *arguments, **options)
    total = trial.ask(compton.cross_section, *arguments, **options)
    levels = np.array(
        [
            [shares.select(diagram=d, n_virtual=n, mode=mode) for d in "su"]
            for n in range(shares.values.shape[1])
        ]
    )
    trial.agree(shares.select(mode=mode), total, 2 * given["rtol"])
    trial.agree(levels.sum(), total, given["rtol"], 2 * given["rtol"] * np.nan_to_num(abs(levels).sum()))


@check(300)
def compton_share_converges(trial: Trial) -> None:
    """One part, against the same from the pass for all, whose mesh and window of levels are others."""
    given = situations.scattering(trial, 12)
    arguments, mode = (given["b"], given["lepton"], given["photon"]), given["photon"].mode
    part = {
        "diagram": trial.pick("s", "u", None),
        "n_virtual": trial.pick(None, given["lepton"].n, given["lepton"].n + 1, trial.level(12)),
        "spin_virtual": trial.pick(None, -1, 1),
    }
    options = {"regulator": given["regulator"], "spin_final": trial.pick(None, trial.spin())}
    found = trial.ask(compton.contribution, *arguments, **part, **options, rtol=given["rtol"])
    shares = compton.contribution_channels(*arguments, **options, rtol=_TIGHT)
    total = np.nan_to_num(shares.select(mode=mode))
    trial.agree(found, shares.select(mode=mode, **part), given["rtol"], given["rtol"] * total)
