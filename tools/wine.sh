#!/usr/bin/env bash
# Runs the tests on Windows' Python and wheels, under Wine, with the core interpreted.
#
#   tools/wine.sh                       a real window, then the tests
#   tools/wine.sh window                the window alone
#   tools/wine.sh game                  the dungeon demo, built and played
#   tools/wine.sh python ARGUMENTS      Windows' Python
#   tools/wine.sh ARGUMENTS             pytest
#
# What it sets up is kept in build/wine, or in the folder that PIVOT3D_WINE names.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
home=$(realpath -m "${PIVOT3D_WINE:-$root/build/wine}")
version=3.11 # later ones call a function that Wine 8 lacks
cd "$root"

for program in wine wineserver x86_64-w64-mingw32-gcc Xvfb xdotool micromamba python3; do
    command -v $program >/dev/null && continue
    echo "$program is missing. This needs micromamba, Python 3.11 or later with pip, and on Debian:" >&2
    echo "  sudo apt install wine wine64 gcc-mingw-w64-x86-64-win32 xvfb xdotool libgl1 libgl1-mesa-dri fonts-dejavu-core" >&2
    exit 2
done

mkdir -p "$home"
exec {lock}>"$home/lock"
flock -n $lock || { echo "Another run is using $home. Wait, or name another folder in PIVOT3D_WINE." >&2; exit 2; }

export WINEPREFIX=$home/prefix WINEDEBUG=${WINEDEBUG:--all}
# No offers to install Mono or Gecko, no crash dialog, no entries in the desktop's menus, and Microsoft's C runtime.
export WINEDLLOVERRIDES="mscoree,mshtml,winedbg.exe,winemenubuilder.exe=;ucrtbase=n,b"
export WINEPATH="Z:$home/python/Library/bin" PIVOT3D_PURE=1
unset WAYLAND_DISPLAY PYTHONPATH

exec {screen}< <(exec Xvfb -displayfd 1 -screen 0 1280x1024x24 -nolisten tcp -noreset 2>"$home/xvfb.log" {lock}>&-)
xvfb=$!
trap 'wineserver -k 2>/dev/null || true; kill $xvfb 2>/dev/null || true' EXIT # this prefix's server alone
read -r -u $screen number || { cat "$home/xvfb.log" >&2; exit 1; }
export DISPLAY=:$number

# Runs a step unless it has finished before with the same arguments.
once() {
    [[ -f $home/$1.done && $(<"$home/$1.done") == "$*" ]] && return
    echo "== ${1//_/ }" >&2
    rm -f "$home/$1.done"
    "$@" >&2
    echo "$*" >"$home/$1.done"
}

install_python() {
    rm -rf "$home/python" "$home/install_packages.done"
    micromamba create -q -y -p "$home/python" --platform win-64 --override-channels -c conda-forge "python=$1"
}

install_packages() {
    local target=$home/python/Lib/site-packages
    rm -rf "$target"
    python3 -m pip install -q --target "$target" --platform win_amd64 --python-version $version \
        --only-binary :all: --no-compile "$@"
}

make_prefix() {
    wine wineboot -i
    wine winecfg -v win10
    cp /usr/share/fonts/truetype/dejavu/*.ttf "$WINEPREFIX/drive_c/windows/Fonts" # it has none, and tests name these
    # Rapier takes its random numbers from ProcessPrng, which Wine 8 lacks.
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [[ -e $library ]] || x86_64-w64-mingw32-gcc -shared -o "$library" -x c - -ladvapi32 <<'C'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return SystemFunction036(data, size); }
C
}

# Python does not start under Wine if its output is a file, so both streams go through a pipe.
windows_python() { wine "$home/python/python.exe" "$@" </dev/null 2>&1 {lock}>&- | cat; }

window() { python3 tools/wine_window.py wine "$home/python/python.exe" {lock}>&-; }

game() {
    local folder=$home/game
    rm -rf "$folder"
    python3 tests/built_game.py write "$folder"
    windows_python -m engine build "Z:$folder/dungeon.py" -o "Z:$folder/out"
    cp "$home/python/ucrtbase.dll" "$folder/out" # Windows has its own, but Wine's lacks what NumPy calls
    # Nothing in its environment leads to Python.
    python3 tests/built_game.py play "$folder/out" env "WINEPREFIX=$WINEPREFIX" "WINEDEBUG=$WINEDEBUG" \
        "WINEDLLOVERRIDES=$WINEDLLOVERRIDES" "$(command -v wine)" "$folder/out/dungeon.exe" {lock}>&-
}

# A timeout on Windows ends the whole process. With the tests in a worker, the rest still run.
tests() { windows_python -m pytest -n 1 --max-worker-restart 100 --timeout 120 -o "cache_dir=Z:$home/pytest" "$@"; }

# pip judges markers for Linux, so ours are dropped, and what others need on Windows alone is named.
dependencies=$(python3 -c 'import tomllib
for line in tomllib.load(open("pyproject.toml", "rb"))["project"]["dependencies"]: print(line.split(";")[0])')
mapfile -t packages <<<"$dependencies"
once install_python $version
once install_packages "${packages[@]}" colorama hypothesis imageio-ffmpeg ipywidgets pefile pyglm pyinstaller \
    pytest pytest-timeout pytest-xdist pywin32-ctypes scipy trimesh
once make_prefix
python3 -c 'import sys; print(f"import sys; sys.path.append({sys.argv[1]!a}); import wine_site; sys.path.pop()")' \
    "Z:$root/tools" >"$home/python/Lib/site-packages/pivot3d.pth"

case ${1-} in
"") window; tests ;;
window) window ;;
game) game ;;
python) windows_python "${@:2}" ;;
*) tests "$@" ;;
esac
