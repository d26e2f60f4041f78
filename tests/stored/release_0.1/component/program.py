import numpy as np

import fairvrp_kit as fk


@fk.register("separators", "five_row")
class FiveRowCuts:
    """At most two routes hold two of any five customers."""

    needs = frozenset({"set_cuts"})

    def __init__(self, min_violation):
        self.min_violation = min_violation

    def separate(self, search, node, relaxation):
        cuts = []
        for companions in relaxation.pairs[1:, 1:]:
            five = np.argsort(-companions)[:5]
            mask = sum(1 << int(index) for index in five)  # customer c is bit c - 1
            holding_two = np.bitwise_count(relaxation.routes.masks & mask) >= 2
            if relaxation.weights[holding_two].sum() > 2 + self.min_violation:
                cuts.append(relaxation.set_cut(mask, hits=2, upper=2))
        return cuts


from pathlib import Path

Path("my_conf/separators").mkdir(parents=True, exist_ok=True)
Path("my_conf/separators/five_row.yaml").write_text("five_row:\n  min_violation: 0.05\n")


keys = {"algorithm": "window_no_cover", "budget": "110%"}
mine = fk.solve("R-n16", config_dir="my_conf", overrides=["separators=[five_row]"], **keys)
assert mine.objective == fk.solve("R-n16", **keys).objective
print(mine.stats)
