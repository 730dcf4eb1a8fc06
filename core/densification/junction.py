"""The test of the junction points, with systematic differences kept apart from moved marks."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..deformation.congruence import Congruence, Split, ground_motions, joined_motions
from ..deformation.displacements import Displacements
from ..deformation.localisation import NoStableSetError, Rules, localise
from ..notices import Notice
from ..progress import Progress
from ..survey.network import Network

_PARAMETERS = {"shift east": 0, "shift north": 1, "shift in height": 2, "rotation": 5, "scale": 6}


# Two explanations whose sums of squares differ by less have odds of within twenty to one.
_AS_WELL = 6.0


class Parameter(NamedTuple):
    """The survey relative to the control: metres, clockwise radians, or scale less one.

    NaN where the survey does not measure it, so that its datum took the control's.
    """

    name: str
    value: float = np.nan
    sd: float = np.nan
    significant: bool = False


@dataclass(frozen=True, eq=False)
class Junction:
    """`network` holds the junction points as published; `congruence` is the survey minus those."""

    network: Network
    congruence: Congruence
    forced_in: Array
    forced_out: Array
    scales_heights: bool

    def test(self, rules: Rules, progress: Progress) -> tuple[Displacements, list[Parameter]]:
        """In the result, `stable` is the control to build on and `moved` the rest."""
        reference = ~self.forced_in & ~self.forced_out
        search = bool(reference.sum() > 1 and self.congruence.holds_datum(reference))
        reference = reference if search else ~self.forced_out
        motions = self._measured_motions()

        def run(free: list[str]) -> Displacements:
            wider = joined_motions(self.congruence.motions, *(motions[name][:, None] for name in free))
            congruence = replace(self.congruence, motions=wider) if free else self.congruence
            return localise(self.network, congruence, reference, rules, progress, search)

        # First with every parameter free, so that none can pass for moved marks; then with the significant ones only.
        # Two points would fit any scale, and hide that one of them moved.
        systematic = []
        if motions and reference.sum() > 2:
            with suppress(NoStableSetError):
                first = run(list(motions))
                systematic = [
                    p.name
                    for p in self._parameters(motions, first.stable, rules)
                    if p.significant and first.stable.sum() > 2
                ]
        found = run(systematic)
        if "scale" in systematic and search:
            with suppress(NoStableSetError):
                found = self._mark_or_scale(
                    found, run([name for name in systematic if name != "scale"]), motions, rules
                )
        parameters = self._parameters(motions, found.stable, rules)
        stable = found.stable | self.forced_in
        return replace(found, stable=stable, moved=~stable), parameters

    def _mark_or_scale(
        self, scaled: Displacements, rigid: Displacements, motions: dict[str, Array], rules: Rules
    ) -> Displacements:
        """Where one moved mark explains what a scale does, the mark is left out: that is the safer mistake."""
        marks = scaled.stable & ~rigid.stable
        if marks.sum() != 1 or (rigid.stable & ~scaled.stable).any():
            return scaled
        scale = next(p for p in self._parameters(motions, scaled.stable, rules) if p.name == "scale")
        gain = Split(self.congruence, scaled.stable).form - Split(self.congruence, rigid.stable).form
        advantage = gain / rules.noise.variance - (scale.value / scale.sd) ** 2
        if advantage < -_AS_WELL:
            return scaled
        name, found = self.network.points.ids[marks][0], rigid if advantage > -_AS_WELL / 2 else scaled
        taken = (
            f"{name} is taken as moved; FORCE_IN keeps it"
            if found is rigid
            else "The scale is taken; FORCE_OUT drops the mark"
        )
        words = (
            f"A scale of {scale.value * 1e6:+.0f} ppm and a moved {name} explain the control equally well. {taken}. "
            "One more junction point would decide."
        )
        return replace(found, warnings=(Notice(words, leads=True), *found.warnings))

    def _all_motions(self) -> dict[str, Array]:
        common = self.congruence.common
        motions = ground_motions(self.network, self.network.points.coordinates, ~self.forced_out)
        motions[:, 2, 6] *= self.scales_heights
        motions[:, :2, 2] *= common[:, 2:]
        present = {name: column for name, column in _PARAMETERS.items() if common[:, 2 if column == 2 else 0].any()}
        return {name: motions[:, :, column][common] for name, column in present.items()}

    def _measured_motions(self) -> dict[str, Array]:
        basis, measured = self.congruence.motions, {}
        for name, motion in self._all_motions().items():
            wider = joined_motions(basis, motion[:, None])
            if wider.shape[1] > basis.shape[1]:
                basis, measured[name] = wider, motion
        return measured

    def _parameters(self, motions: dict[str, Array], stable: Array, rules: Rules) -> list[Parameter]:
        found = {name: Parameter(name) for name in self._all_motions()}
        split = Split(self.congruence, stable)
        if motions and split.rank >= len(motions):
            design = np.column_stack(list(motions.values()))
            weighted = split.weigh(design)
            cofactors = np.linalg.inv(design.T @ weighted)
            values, sds = (
                cofactors @ (weighted.T @ self.congruence.difference),
                np.sqrt(np.diag(cofactors) * rules.noise.variance),
            )
            critical = rules.noise.critical(1 - rules.confidence, 1)
            for name, value, sd in zip(motions, values, sds):
                found[name] = Parameter(name, float(value), float(sd), bool((value / sd) ** 2 > critical))
        return list(found.values())
