"""tree.csv and node.lp."""

import csv
import re
from collections import defaultdict

import mip
import pytest

import fairvrp_kit as fk
from fairvrp_kit.components.formulations.last_customer import LastCustomerModel


def solved(folder, instance="R-n16", **keys):
    """The result, and the rows of its search for fairness by id."""
    result = fk.solve(instance, tree_file=True, output_dir=folder, report=False, **{"budget": "110%", **keys})
    rows = csv.DictReader((folder / "tree.csv").read_text().splitlines())
    return result, {row["id"]: row for row in rows if row["search"] == "fairness"}


def children_of(rows):
    children = defaultdict(list)
    for row in rows.values():
        children[row["parent"]].append(row)
    return children


def read_lp(folder):
    model = mip.Model(solver_name=mip.CBC)
    model.verbose = 0
    model.read(str(folder / "node.lp"))
    return model


@pytest.mark.parametrize("algorithm", ["window_no_cover", "cuts_lifting"])
def test_a_proved_tree_has_no_open_node_and_its_lp_has_the_roots_value(algorithm, tmp_path):
    result, rows = solved(tmp_path, algorithm=algorithm, node_lp=0)
    (search,) = (search for search in result.stats["searches"] if search["name"] == "fairness")
    assert len(rows) >= search["nodes"] > 1
    children = children_of(rows)
    for row in rows.values():
        assert row["fate"] == ("split" if children[row["id"]] else "closed")
        assert all(int(child["depth"]) == int(row["depth"]) + 1 for child in children[row["id"]])
        assert row["by"] != "bound" or float(row["bound"]) >= result.objective
    assert algorithm == "cuts_lifting" or any(row["by"] == "bound" for row in rows.values())

    model = read_lp(tmp_path)
    model.optimize()
    assert model.objective_value == pytest.approx(float(rows["0"]["lp_value"]), rel=1e-5, abs=1e-3)
    assert {"customer_15", "vehicles"} <= {row.name for row in model.constrs}


def test_a_limit_leaves_open_the_nodes_that_hold_the_lower_bound(tmp_path):
    result, rows = solved(tmp_path, algorithm="window_no_cover", node_limit=3)
    bounds = [float(row["bound"]) for row in rows.values() if row["fate"] == "open"]
    assert result.lower_bound == min(bounds) <= max(bounds) < result.objective


def test_a_split_on_an_arc_bans_it_in_one_child_and_drives_it_in_the_other(tmp_path):
    _, rows = solved(tmp_path, algorithm="cuts_lifting", overrides=["branching=[last_customer,arc]"], node_limit=12)
    splits = [(row, children_of(rows)[row["id"]]) for row in rows.values() if row["by"].startswith("branching")]
    assert len(splits) > 5
    for parent, (without, through) in splits:
        (arc,) = set(without["banned_arcs"].split()) - set(parent["banned_arcs"].split())
        assert set(through["driven_arcs"].split()) == {*parent["driven_arcs"].split(), arc}
        assert set(through["banned_arcs"].split()) <= set(parent["banned_arcs"].split())
        assert arc.endswith(">0") or parent["by"] == "branching.arc"


def test_a_split_on_a_type_of_vehicle_shows(tmp_path):
    keys = {"fleet": "wholesaler_fleet", "speed": "30km/h", "overrides": ["branching=[vehicle_type,pair]"]}
    _, rows = solved(tmp_path, "wholesaler", algorithm="window_no_cover", node_limit=3, **keys)
    assert any(re.fullmatch(r"\d+:\d+", row["barred"]) for row in rows.values())


def test_a_profile_shows_in_the_tree_and_names_the_rows_of_its_lp(tmp_path):
    keys = {"algorithm": "window_no_cover", "objective": "std", "node_limit": 3}
    _, rows = solved(tmp_path, node_lp=1, **keys)
    assert len(re.findall(r"\d+\.\.\d+", rows["1"]["profile"])) == 1 + 5
    names = {row.name for row in read_lp(tmp_path).constrs}
    assert {"budget", "least_total", "most_total", f"routes_below_{rows['1']['shortest_min']}"} <= names


def test_the_lp_has_the_formulations_names_or_else_numbers(tmp_path, monkeypatch):
    keys = {"algorithm": "cuts_lifting", "node_lp": 0, "node_limit": 1}
    solved(tmp_path, **keys)
    model = read_lp(tmp_path)
    assert model.constr_by_name("longest_by_last_7").expr.expr[model.var_by_name("longest")] == -1
    assert model.constr_by_name("shortest_by_last_7").expr.expr[model.var_by_name("shortest")] == -1
    assert model.constr_by_name("budget").rhs == fk.solve("R-n16", budget="110%", node_limit=0).budget

    monkeypatch.delattr(LastCustomerModel, "row_names")
    solved(tmp_path, **keys)
    assert "model_31" in {row.name for row in read_lp(tmp_path).constrs}
    for names in ["one"], ["same", "same"], ["a name", "other"]:
        monkeypatch.setattr(LastCustomerModel, "variable_names", names)
        with pytest.raises(fk.InputError, match=r"variable_names does not fit the LP\. Give 2 different names"):
            solved(tmp_path, **keys)


def test_the_files_are_written_on_request_and_no_longer(tmp_path):
    solved(tmp_path, "A-n13", algorithm="window", node_lp=0)
    assert (tmp_path / "node.lp").exists()
    keys = {"output_dir": tmp_path, "report": False}
    assert any("no LP at node 9999" in note for note in fk.solve("A-n13", node_lp=9999, **keys).notes)
    assert not {"tree.csv", "node.lp"} & {file.name for file in tmp_path.iterdir()}
    (tmp_path / "tree.csv").write_text("the user's own")
    fk.solve("A-n13", **keys)
    assert (tmp_path / "tree.csv").exists()


def test_a_plan_that_is_fair_enough_closes_the_tree(tmp_path):
    optimum = fk.solve("R-n16", budget="110%").objective
    _, rows = solved(tmp_path, algorithm="window_no_cover", enough=optimum)
    assert "enough" in {row["by"] for row in rows.values()}
    assert "open" not in {row["fate"] for row in rows.values()}


def test_a_proof_that_was_put_off_has_one_tree(tmp_path):
    overrides = ["bound.min_customers=0", "~min_distance.start", "~min_distance.reductions", "bound.reductions=null"]
    result, _ = solved(tmp_path, algorithm="window", budget="none", node_limit=0, overrides=overrides)
    table = csv.DictReader((tmp_path / "tree.csv").read_text().splitlines())
    rows = {row["id"]: row for row in table if row["search"] == "min_distance"}
    assert result.min_distance_proved
    assert len(rows) > 1
    assert all(row["fate"] == ("split" if children_of(rows)[number] else "closed") for number, row in rows.items())
