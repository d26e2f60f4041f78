"""What a user of the command line sees."""

import os
import pty
import re
import shutil
import subprocess
import sys

import pytest
from command import COMMAND, run, start, stored

import fairvrp_kit as fk
from fairvrp_kit.config.compose import known_keys
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.kit.registry import FAMILIES

INSTANCES = bundled("instances")


@pytest.mark.parametrize("backend", ["highs", "cbc"])
def test_a_run_prints_plain_lines_and_writes_both_files(backend, tmp_path):
    done = run("+algorithm=cuts_lifting", "instance=A-n13", f"backend={backend}", cwd=tmp_path)
    (folder,) = tmp_path.glob("outputs/*/*")
    result = stored(folder)
    assert (result["format_version"], result["instance"], result["status"]) == (1, "A-n13", "optimal")
    assert (result["config"]["algorithm"], result["config"]["time_limit"]) == ("cuts_lifting", 3600)
    assert result["objective"] == fk.solve("A-n13").objective
    *routes, cost = (folder / "solution.sol").read_text().splitlines()
    assert [list(map(int, line.split(":")[1].split())) for line in routes] == [r["customers"] for r in result["routes"]]
    assert cost == f"Cost {result['total_distance']}"
    ours = re.compile(r"A-n13: |Compiling | *[\d.]+ s  nodes .* s left$|route \d|Total |optimal: |Results: ")
    assert [line for line in done.stdout.splitlines() if not ours.match(line)] == result["notes"]
    assert done.stderr == ""


def test_a_terminal_gets_a_table(tmp_path):
    reader, writer = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen([*COMMAND, "instance=A-n13"], cwd=tmp_path, stdout=writer, env=environment):
        os.close(writer)
        shown = b""
        while b"Results" not in shown:
            shown += os.read(reader, 4096)
    os.close(reader)
    assert re.search(r"Driver.*Stops.*Load.*Distance.*Customers", shown.decode())


def test_any_path_works(tmp_path):
    folder = tmp_path / "Tournée (1) [a] #2, it's ${x}=~"
    folder.mkdir()
    shutil.copy(INSTANCES / "A-n13.vrp", folder / "é b.vrp")
    run(f"instance={folder}/é b.vrp", f"output_dir={folder}/out", cwd=tmp_path)
    assert stored(folder / "out")["instance"] == "é b"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("vehicle=3", "Did you mean 'vehicles'?"),
        ("+algorithm=cut_lifting", "Did you mean 'cuts_lifting'?"),
        ("instance=A-25", "Did you mean 'A-n25'?"),
        ("instance=no/such.vrp", "There is no file no/such.vrp"),
        ("backend=gurobi", "Choose from: cbc, highs"),
        ("budget=lots", "Give a percentage"),
        ("task=solv", "Did you mean 'solve'?"),
        ("budget=101%,110%", "multirun"),
        ("--vehicles 4", "Write vehicles=4."),
        ("speed=0,5", "write speed=0.5."),
        ("A-n25", "write instance=A-n25"),
        ("-m instance=nothing_*", "matches no instance file"),
        ("+separators.capcity={}", "Did you mean 'capacity'?"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(words, message, tmp_path):
    done = run(*words.split(), cwd=tmp_path, status=2)
    assert message in done.stderr
    assert len(done.stderr.splitlines()) == 1
    assert not list(tmp_path.rglob("result.json"))


@pytest.mark.slow
@pytest.mark.parametrize(
    "call",
    [
        "sys.argv[1:] = ['instance=no/such.csv']; main()",
        "sys.argv[1:] = ['instance=bakery', 'budget=lots']; main()",
        "sys.argv[1:] = ['task=verify', 'instance=no/such.csv']; main()",
        "sys.argv[1:] = ['-m', 'instance=nothing_*']; main()",
        "fk.solve('no/such.csv')",
        "fk.verify('no/such.csv', [[1]])",
    ],
)
def test_bad_input_is_refused_before_the_solver_is_loaded(call, tmp_path):
    program = f"""
import sys, fairvrp_kit as fk
from fairvrp_kit.cli.main import main
try:
    {call}
except (SystemExit, fk.InputError):
    print(sorted({{"numba", "mip", "pyvrp", "matplotlib", "fairvrp_kit.components"}} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True) == "[]\n"


def test_notes_come_once_and_before_the_solving_and_statistics_on_request(tmp_path):
    lines = run("instance=bakery", "capacity=40", "stats=true", "output_dir=.", cwd=tmp_path).stdout.splitlines()
    notes = [note for note in stored(tmp_path)["notes"] if "enough=" not in note]
    assert notes
    assert lines[1 : len(notes) + 1] == notes
    assert [lines.count(note) for note in notes] == [1] * len(notes)
    assert any("\u2500" * 10 in line for line in lines)  # the rule under a table's header


def test_an_impossible_problem_gets_status_1_and_leaves_the_earlier_plan(tmp_path):
    run("instance=A-n13", "output_dir=out", cwd=tmp_path)
    done = run("instance=A-n13", "budget=99%", "output_dir=out", cwd=tmp_path, status=1)
    assert "No plan is within the budget" in done.stdout
    assert "stays in force" in done.stdout
    assert "Results:" not in done.stdout
    assert stored(tmp_path / "out")["status"] == "optimal"
    assert stored(tmp_path / "out/set-aside/attempt-1")["status"] == "infeasible"


def test_a_failed_write_is_told_and_the_plan_is_still_printed(tmp_path):
    (tmp_path / "taken").write_text("a file, not a folder")
    done = run("instance=A-n13", "output_dir=taken/out", cwd=tmp_path, status=2)
    assert "could not be written" in done.stderr
    assert "route 1:" in done.stdout
    assert "Results:" not in done.stdout


def test_a_run_does_not_overwrite_its_input(tmp_path):
    shutil.copy(INSTANCES / "bakery.csv", tmp_path / "routes.csv")
    assert "overwrite" in run("instance=routes.csv", "output_dir=.", cwd=tmp_path, status=2).stderr
    assert (tmp_path / "routes.csv").read_bytes() == (INSTANCES / "bakery.csv").read_bytes()


@pytest.mark.slow
def test_a_sweep_runs_every_combination(tmp_path):
    algorithms = ["postprocessing", "cuts", "cuts_lifting"]
    run("-m", f"+algorithm={','.join(algorithms)}", "budget=101%,110%", "instance=A-n13", cwd=tmp_path)
    configs = [stored(file.parent)["config"] for file in tmp_path.rglob("result.json")]
    ran = sorted((config["algorithm"], config["budget"]) for config in configs)
    assert ran == sorted((algorithm, budget) for algorithm in algorithms for budget in ("101%", "110%"))


def test_components_lists_each_component_that_has_a_file(tmp_path):
    listed = run("task=components", cwd=tmp_path).stdout
    files = [file.stem for family in FAMILIES for file in sorted((bundled("conf") / family).glob("*.yaml"))]
    assert re.findall(r"^  (\w+) +\w", listed, flags=re.MULTILINE) == files


def test_help_shows_the_keys_for_planners(tmp_path):
    shown = run("--help", cwd=tmp_path).stdout
    for_researchers = {
        *FAMILIES,
        "bound",
        "cut_pool",
        "cut_rounds",
        "lazy_pricing",
        "tighten_boxes",
        "detours",
        "generate",
        "min_distance",
        "tie_break",
        "tree_time_share",
        "preview_customers",
        "usual_limit",
    }
    assert [key for key in known_keys() - for_researchers if f"{key}=" not in shown] == []


@pytest.mark.slow
@pytest.mark.parametrize("file", sorted(INSTANCES.glob("*.vrp")), ids=lambda file: file.stem)
def test_a_bundled_instance_is_what_its_comment_generates(file, tmp_path):
    words = re.search(r"task=generate.*", file.read_text())[0].split()
    run(*words, "output_dir=.", cwd=tmp_path)
    assert (tmp_path / file.name).read_text() == file.read_text()


@pytest.mark.slow
def test_runs_that_start_together_get_their_own_folders(tmp_path):
    processes = [start("instance=A-n13", "report=false", f"seed={seed}", cwd=tmp_path) for seed in range(3)]
    for process in processes:
        process.communicate()
    assert len(list(tmp_path.glob("outputs/*/*/result.json"))) == 3
