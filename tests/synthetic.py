"""Synthetic tests, made from known curves."""

import numpy as np


def sargin(eta, k):
    return (k * eta - eta**2) / (1 + (k - 2) * eta)


def steps(strength=32.0, peak=2.0, k=2.1):
    """Stress in MPa and strain in ‰, up to 0.88 of the strength."""
    return [[strength * sargin(eta, k), peak * eta] for eta in np.linspace(0, 0.65, 12).tolist()]


def record(
    strength=40.0, peak=0.0022, k=2.0, seed=0, noise=0.002, offset=2e-4, cycles=2, spikes=3, end=1.25, count=600
):
    """Stress and strain, with an approach, pre-load cycles, spikes and the platen's return."""
    random = np.random.default_rng(seed)
    cycle = np.concatenate([np.linspace(0, 0.15, 30), np.linspace(0.15, 0.01, 30)])
    eta = np.concatenate([np.zeros(20), *[cycle] * cycles, np.linspace(0, end, count)])
    stress = np.append(strength * sargin(eta, k), np.linspace(0.3 * strength, 0, 15))
    strain = np.append(peak * eta, peak * np.linspace(end, 0.5, 15)) + offset
    stress += random.normal(0, noise * strength, len(stress))
    strain += random.normal(0, noise * peak / 2, len(strain))
    stress[random.choice(len(stress) - 60, spikes, replace=False) + 30] += 0.3 * strength
    return stress, strain
