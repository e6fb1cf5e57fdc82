"""The threshold of one sample, found from a sketch, against the full scan that a batch gets."""

import numpy as np
import pytest
from pytest import approx

import weibull_lab as wl
from weibull_lab.core.engine.profile import Profile
from weibull_lab.core.engine.weibull_peak import Records


@pytest.mark.parametrize("held_shape", [None, 2.0])
@pytest.mark.parametrize("any_sign", [False, True])
@pytest.mark.parametrize("n", [8, 60, 400, 3000])
@pytest.mark.parametrize(("shape", "threshold"), [(0.8, 100), (1.2, 100), (2.5, 100), (2.5, 0), (8, 1000)])
def test_the_short_cut_finds_what_the_full_scan_does(shape, threshold, n, any_sign, held_shape):
    lives, stops = wl.Weibull(shape=shape, scale=100, threshold=threshold).sample((2, n), seed=n)
    for data in wl.LifeData(lives), wl.LifeData(lives[lives < stops], [1, *stops[lives >= stops]]):
        one = Records.of(data)
        two = Records(*(np.tile(column, (2, 1)) for column in one))
        with np.errstate(all="ignore"):
            short, full = (Profile(records, held_shape, any_sign).threshold()[0] for records in (one, two))
        assert short == approx(full, rel=1e-6, abs=1e-6, nan_ok=True)
