#!/usr/bin/env bash
# Install the package into a clean environment outside the checkout, make it read-only, and use it there.
# Usage: scripts/check_install.sh wheel|lean|git
set -euo pipefail
kind=${1:-wheel}
repository=$(cd "$(dirname "$0")/.." && pwd)
place=$(mktemp -d)
trap 'chmod -R u+w "$place"; rm -rf "$place"' EXIT
cd "$place"
unset PYTHONDONTWRITEBYTECODE  # nothing is compiled on installing, so each process would do it again

"${PYTHON:-python3}" -m venv env
pip="env/bin/pip --quiet --disable-pip-version-check"
case $kind in
git)
    $pip install --no-compile "fairvrp-kit[all] @ git+file://localhost$repository"
    ;;
wheel)
    $pip wheel --no-deps "$repository"
    $pip install --no-compile ./*.whl
    ;;
lean)
    $pip install --no-compile -r "$repository/requirements-lean.txt"
    $pip install --no-compile --no-deps "$repository" "mip>=2.0.2,<2.1"
    ;;
esac
package=$(echo env/lib/python*/site-packages/fairvrp_kit)
chmod -R a-w "$package"
export NUMBA_CACHE_DIR=$place/cache

env/bin/fairvrp-kit +algorithm=cuts_lifting instance=A-n25 | grep '^optimal'
env/bin/python -c 'import fairvrp_kit as fk; assert fk.solve("bakery", vehicles=3).status == "optimal"'
# The desk's templates and assets come with the package, and its workers start from the installed command.
$pip install --no-compile "starlette>=1,<2" "uvicorn>=0.30"
PYTHONPATH=$repository/tests env/bin/python - "$kind" <<'END'
import sys
from serving import serving
with serving("threads=1", cwd=".", command=["env/bin/fairvrp-kit"]) as service:
    assert "Drop in" in service.call("GET", "/").text
    assert all(service.call("GET", f"/assets/{name}").status == 200 for name in ("desk.js", "map.js", "florist.csv"))
    if sys.argv[1] != "lean":  # which CI runs, and where warming up would compile for a minute
        request = {"vehicles": [{"id": 1, "start_index": 0}], "jobs": [{"id": 1, "location_index": 1}]}
        assert service.call("POST", "/", request | {"matrix": [[0, 5], [5, 0]]}).json["summary"]["duration"] == 5
END
if [ "$kind" = lean ]; then
    { env/bin/fairvrp-kit instance=A-n13 backend=cbc 2>&1 || true; } | grep '^Error: .*cbcbox'
    # A map file needs Python 3.12, so this is where its tests can run if the main environment is older.
    $pip install --no-compile "osrm-bindings>=26.10; python_version >= '3.12'" pytest hypothesis
    env/bin/pytest --quiet -p no:cacheprovider "$repository"/tests/roads/test_{roads,map_files}.py -k 'monaco or no_map'
fi
# Root may write anywhere, so look for kernels that were cached inside the package.
[ -z "$(find "$package" -name '*.kernel')" ]
echo "The $kind install works."
