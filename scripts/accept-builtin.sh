#!/bin/sh
# Record the results of a built-in grammar's suites, which `pattarai accept` alone treats as read-only.
# Usage: scripts/accept-builtin.sh [LANGUAGE [OPTIONS OF ACCEPT]]. Review what it did with `git diff`.
set -e
root=$(cd "$(dirname "$0")/.." && pwd -P)
language=${1:-tamil}
[ $# -eq 0 ] || shift
workspace=$(mktemp -d)
trap 'rm -rf "$workspace"' EXIT
echo "format = 1" > "$workspace/pattarai.toml"
for part in morphology grammar testsuites; do
    ln -s "$root/$part/$language" "$workspace/$part"
done
PATTARAI_TRUST="$workspace" "$root/pattarai" accept -w "$workspace" "$@"
