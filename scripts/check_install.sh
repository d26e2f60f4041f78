#!/usr/bin/env bash
# Install the package into a clean environment outside the checkout, make it read-only, and use it there.
# Usage: scripts/check_install.sh wheel|git
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
place=$(mktemp -d)
trap 'chmod -R u+w "$place"; rm -rf "$place"' EXIT
cd "$place"

"${PYTHON:-python3}" -m venv env
pip="env/bin/pip --quiet --disable-pip-version-check"
if [ "${1:-wheel}" = git ]; then
    $pip install --no-compile "fairvrp-kit[all] @ git+file://localhost$repository"
else
    $pip wheel --no-deps "$repository"
    $pip install --no-compile "$(echo ./*.whl)[roads]" pytest hypothesis
fi
package=$(echo env/lib/python*/site-packages/fairvrp_kit)
chmod -R a-w "$package"
export NUMBA_CACHE_DIR=$place/cache

env/bin/fairvrp-kit +algorithm=cuts_lifting instance=A-n25 | grep '^optimal'
env/bin/python -c 'import fairvrp_kit as fk; assert fk.solve("bakery", vehicles=3).status == "optimal"'
# A map file needs Python 3.12, so this is where its tests can run if the main environment is older.
if [ "${1:-wheel}" = wheel ]; then
    env/bin/pytest --quiet -p no:cacheprovider "$repository"/tests/test_{roads,map_files}.py -k 'monaco or no_map'
fi
# Root may write anywhere, so look for kernels that were cached inside the package.
[ -z "$(find "$package" -name '*.nbi')" ]
echo "The ${1:-wheel} install works."
