#!/bin/sh
# Run the tests on the oldest version of each dependency that pyproject.toml allows. Arguments go to pytest.
set -e
root=$(cd "$(dirname "$0")/.." && pwd -P)
. "$root/scripts/setup.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$(find_python)" -m venv "$scratch/venv"
"$scratch/venv/bin/python" - "$root/pyproject.toml" >"$scratch/lowest.txt" <<'END'
import re, sys, tomllib
project = tomllib.load(open(sys.argv[1], "rb"))["project"]
for needed in project["dependencies"] + project["optional-dependencies"]["serve"]:
    print(re.sub(r"\[.*\]|,<.*", "", needed).replace(">=", "=="))
END
"$scratch/venv/bin/pip" install -q -c "$scratch/lowest.txt" -e "$root[dev]"
cd "$root"
"$scratch/venv/bin/pytest" -q -n auto "$@"
