# Sourced by ./pattarai and ./check, which set $root. `ensure_venv [dev]` makes .venv and installs the project in it.

find_python() {
    for candidate in python3 python3.14 python3.13 python3.12 python3.11 python; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "pattarai: Python 3.11 or later is needed, and none is on PATH." >&2
    return 2
}

ensure_venv() {
    venv="$root/.venv"
    stamp="$venv/installed-${1:-base}"
    # The path is in the stamp because a virtual environment breaks when its folder moves.
    # So are the modules that the install compiles, each of which has a .pxd file.
    compiled=$(for types in "$root"/*/*.pxd "$root"/*/*/*.pxd; do cat "$types" "${types%.pxd}.py"; done | cksum)
    wanted="$root $(cksum <"$root/pyproject.toml") $compiled"
    [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && return

    python=$(find_python) || exit 2
    echo "pattarai: installing into $venv (only at first use, and after the package changes)..." >&2
    if [ "$(cat "$venv/checkout" 2>/dev/null)" != "$root" ]; then
        "$python" -m venv --clear "$venv" >&2 || {
            echo "pattarai: could not make $venv. On Debian or Ubuntu, install python3-venv." >&2
            exit 2
        }
        echo "$root" >"$venv/checkout"
    fi
    "$venv/bin/python" -m pip install --disable-pip-version-check -e "$root${1:+[$1]}" \
        </dev/null >"$venv/install.log" 2>&1 || {
        tail -n 15 "$venv/install.log" >&2
        echo "pattarai: the install failed; the whole log is in $venv/install.log." >&2
        exit 2
    }
    # An editable install leaves this out, and where PYTHONDONTWRITEBYTECODE is set every command would compile anew.
    (cd "$root" && "$venv/bin/python" -m compileall -q core morphology grammar parser testsuites workbench) >&2 || true
    echo "$wanted" >"$venv/installed-base"
    echo "$wanted" >"$stamp"
}
