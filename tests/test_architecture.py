"""The layers, the public names, and the docs' coverage of the components."""

import ast
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from engine_parts import component

import fairvrp_kit as fk
from fairvrp_kit import kit
from fairvrp_kit.engine.registry import registered
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.kit.registry import FAMILIES

PACKAGE = Path(fk.__file__).parent
DOCS = Path(__file__).parents[1] / "docs"
# Each may import those before it that it names, and the modules at the package's top.
MAY_IMPORT = {
    "model": set(),
    "kernels": set(),
    "checker": set(),
    "problem": {"model", "kernels"},
    "limits": {"model", "problem"},
    "formats": {"model"},
    "roads": {"model", "formats"},
    "config": {"model", "problem", "limits", "formats"},
    "report": {"model", "formats", "config"},
    "sweeps": {"model", "formats", "report"},
    "kit": {"kernels", "problem"},
    "edges": {"kernels", "kit"},
    "engine": {"model", "kernels", "problem", "kit", "edges"},
    "components": {"model", "kernels", "problem", "kit", "edges"},
}
MAY_IMPORT["planning"] = set(MAY_IMPORT) - {"checker", "sweeps"}
MAY_IMPORT["explain"] = {"model", "problem", "report", "config", "engine", "planning"}
MAY_IMPORT["recorders"] = set(MAY_IMPORT) - {"sweeps", "report", "explain"}
MAY_IMPORT["api"] = set(MAY_IMPORT) - {"sweeps"}
MAY_IMPORT["testing"] = {"model", "problem", "config", "kit", "engine", "planning", "api"}
MAY_IMPORT["service"] = {"model", "formats", "config", "report"}  # it solves only by the names of `fairvrp_kit`
MAY_IMPORT["cli"] = set(MAY_IMPORT) - {"kernels", "testing"}
AT_THE_TOP = {"arrays", "errors", "notes", "schedule", "valid"}
HYDRA_ONLY_IN = "config", "cli"
ONLY_IN = {"hydra": HYDRA_ONLY_IN, "omegaconf": HYDRA_ONLY_IN, "mip": ("components/backends",), "http": ("roads",)}
BUNDLED = [
    (family, name)
    for family in FAMILIES
    for name, kind in registered(family).items()
    if kind.__module__.startswith("fairvrp_kit")
]


def imports(file):
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module == "fairvrp_kit":
            yield from ([node.module, alias.name] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module.split(".")


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    for file in (PACKAGE / layer).rglob("*.py"):
        for top, *rest in imports(file):
            if top == "fairvrp_kit" and not rest:
                assert layer == "service", file
            elif top == "fairvrp_kit":
                assert rest[0] in {layer, *MAY_IMPORT[layer], *AT_THE_TOP}, file
            elif top in ONLY_IN:
                assert file.relative_to(PACKAGE).as_posix().startswith(ONLY_IN[top]), file


def test_the_layers_have_no_circle_and_leave_no_folder_out():
    order = list(MAY_IMPORT)
    assert all(MAY_IMPORT[layer] <= set(order[:place]) for place, layer in enumerate(order))
    assert {file.parent.name for file in PACKAGE.glob("*/__init__.py")} == set(order)


def test_a_bundled_component_takes_from_the_kit_only_what_is_public_and_nothing_from_another_family():
    for file in (PACKAGE / "components").glob("*/**/*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            module = node.module if isinstance(node, ast.ImportFrom) else ""
            if module.startswith("fairvrp_kit.kit"):
                assert module == "fairvrp_kit.kit", file
                assert {alias.name for alias in node.names} <= set(kit.__all__), file
            elif module.startswith("fairvrp_kit.components"):
                assert module.split(".")[2] == file.relative_to(PACKAGE).parts[1], file


def test_the_engine_knows_no_pool_mask_width_padding_or_measure():
    for file in (PACKAGE / "engine").rglob("*.py"):
        source = re.sub(r"node\.padded|padded=", "", file.read_text())  # the field that names a node's tree
        assert not re.search(r'\bPool\b|SetPool|\.pool\b|MASK_CUSTOMERS|[Pp]add|"(range|max)"', source), file


def test_the_checker_knows_no_kernel():
    def ours(folder):
        found = (name for file in (PACKAGE / folder).rglob("*.py") for name in imports(file))
        return {".".join(name[1:3]) for name in found if name[0] == "fairvrp_kit"}

    assert not any(name.startswith("kernels") or name.endswith("kernel_data") for name in ours("problem/checks"))
    checker = "".join(file.read_text() for file in (PACKAGE / "problem" / "checks").glob("*.py"))
    assert not re.search(r"\.(can_drive|resources|length\()", checker)


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, fairvrp_kit; print(sorted({'numba', 'numpy', 'hydra', 'mip'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize(("family", "name"), BUNDLED)
def test_a_component_is_built_from_its_file_and_explained(family, name):
    assert isinstance(component(family, name), registered(family)[name])
    assert f"## `{name}`" in (DOCS / "components" / f"{family}.md").read_text()


@pytest.mark.parametrize("file", sorted((bundled("conf") / "algorithm").glob("*.yaml")), ids=lambda file: file.stem)
def test_an_algorithm_is_explained(file):
    assert f"| `{file.stem}` |" in (DOCS / "algorithms.md").read_text()


def test_the_lean_install_has_every_dependency_but_python_mip():
    wanted = tomllib.loads((DOCS.parent / "pyproject.toml").read_text())["project"]["dependencies"]
    (mip,) = (each for each in wanted if each.startswith("mip"))
    how, *lean = (DOCS.parent / "requirements-lean.txt").read_text().splitlines()
    assert {*lean, mip} == {*wanted, "cffi>=1.15"}
    assert mip in how
