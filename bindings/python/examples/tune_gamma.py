"""Plots Fig. 8 of Sato et al. 2018: a larger γ leaves less divergence in the detail.

    python3 tune_gamma.py fig8.png
"""

import sys

import matplotlib.pyplot as plt

import billow

figure, axes = plt.subplots(figsize=(6.4, 3.6), layout="constrained")
for gamma in (0.1, 1, 10, 100):
    run = billow.Run("plume-2d", {"transfer.gamma": gamma}, fields="density")
    divergence = [frame.stats["divergence"] for frame in run]
    axes.semilogy(range(1, len(divergence) + 1), divergence, label=f"γ = {gamma}")
    print(f"γ = {gamma}: mean divergence {sum(divergence) / len(divergence):.4f}")

axes.set(xlabel="frame", ylabel="mean |divergence| of the detail, per frame")
axes.legend(ncols=4)
figure.savefig(sys.argv[1]) if len(sys.argv) > 1 else plt.show()
