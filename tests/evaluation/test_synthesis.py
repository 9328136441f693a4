import numpy as np
import pytest
from scipy.signal import lfilter

import tvqcp_praat as tvqcp

FORMANTS, WIDTHS = np.array([600, 1400, 2500, 3500, 4500]), np.array([60, 80, 100, 130, 160])


def source_of(sound):
    poles = np.exp((2j * FORMANTS - WIDTHS) * np.pi / sound.sampling_frequency)
    return lfilter(np.poly([*poles, *poles.conj()]).real, [1], sound.values[0])


def test_praat_hears_the_formants_and_the_f0_contour():
    sound, known, _ = tvqcp.synthesize(FORMANTS, WIDTHS, f0=[90, 130])
    burg, pitch = sound.to_formant_burg(maximum_formant=5000), sound.to_pitch()
    np.testing.assert_allclose(
        [burg.get_value_at_time(n, 0.5) for n in (1, 2, 3)], FORMANTS[:3], rtol=0.04
    )
    np.testing.assert_allclose(
        [pitch.get_value_at_time(t) for t in (0.25, 0.75)], known.f0[[25, 75]], rtol=0.01
    )


def test_the_closures_are_the_sources_negative_peaks():
    sound, _, closures = tvqcp.synthesize(FORMANTS, WIDTHS, f0=100)
    source = source_of(sound)
    for closure in closures[1:-1]:
        middle = round(closure * 16000)
        assert abs(np.argmin(source[middle - 50 : middle + 50]) - 50) <= 2


def test_the_source_grows_softer_from_creaky_to_breathy():
    def h1_over_h2(phonation):
        power = (
            np.abs(
                np.fft.rfft(
                    source_of(tvqcp.synthesize(FORMANTS, WIDTHS, f0=100, phonation=phonation).sound)
                )
            )
            ** 2
        )
        return power[50:150].sum() / power[150:250].sum()

    assert h1_over_h2("creaky") < h1_over_h2("modal") < h1_over_h2("breathy")


@pytest.mark.parametrize(
    "options", [{"phonation": "sung"}, {"f0": 0}, {"sr": 8000}, {"bandwidths": [60]}]
)
def test_what_cannot_be_synthesised_is_refused(options):
    with pytest.raises(tvqcp.TvqcpError):
        tvqcp.synthesize(FORMANTS, **options)
