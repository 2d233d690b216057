"""`./run` and the build behind it, on a project of three small modules.

The scripts and the C compiler are real. Cython, pip, venv and pytest are stand-ins, which note what they are asked.
"""

import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import time
from contextlib import suppress
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import pytest
from helpers import ROOT, need

fcntl = pytest.importorskip("fcntl", reason="./run needs bash, and its locks and process groups need Unix")

REAL = ("run", "setup.py", "tools/build_core.py", "tools/compile_core.py", "engine/internal/binaries.py")
PROJECT = {
    "pyproject.toml": """
[project]
name = "small"
version = "1"
dependencies = []
optional-dependencies = { build = ["for-build"], dev = ["for-dev"] }
""",
    "node_modules/gltf-validator/index.js": "",
    "engine/__init__.py": "import engine.internal.binaries",
    "engine/internal/__init__.py": "",
    "engine/assets/__init__.py": "",
    "engine/demos/__init__.py": "",
    "engine/__main__.py": """
import importlib, sys
for name in sys.argv[1:] or ("low", "high"):
    if name == "pause":
        input()
    else:
        module = importlib.import_module(f"engine.{name}")
        print(module.VALUE, "interpreted" if module.__file__.endswith(".py") else "compiled", flush=True)
""",
    "engine/low.py": "VALUE = 1",
    "engine/low.pxd": "",
    "engine/middle.py": "VALUE = 0",
    "engine/middle.pxd": "from engine cimport (\n    low,\n)",
    "engine/high.py": "VALUE = 2",
    "engine/high.pxd": "from engine.middle cimport thing",
}
STAND_INS = {
    "notes.py": """
import os, pathlib, time
def note(kind, text):
    folder = pathlib.Path(__file__).parent
    with open(folder / f"{kind}.log", "a") as log:
        print(text, os.getpgrp(), file=log)
    while (folder / f"{kind}.hold").exists():
        time.sleep(0.01)
""",
    "Cython/__init__.py": "",
    "Cython/Compiler/Errors.py": "class CompileError(Exception): pass",
    # Each binary holds its source as it was, so a stale one gives itself away.
    "Cython/Build.py": """
import json, pathlib, notes
from Cython.Compiler.Errors import CompileError
C = '''#include <Python.h>
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "%s"};
PyMODINIT_FUNC PyInit_%s(void) {
    PyObject *module = PyModule_Create(&definition), *names = PyModule_GetDict(module);
    return PyRun_String(%s, Py_file_input, names, names) ? module : NULL;
}
'''
def cythonize(extensions, **options):
    name, short = extensions[0].name, extensions[0].name.split(".")[-1]
    notes.note("cython", short)
    text = "".join(pathlib.Path(source).read_text() for source in extensions[0].sources)
    if "bad Cython" in text:
        print("a fault in", short)
        raise CompileError
    fault = f"#error a fault in {short}" if "bad C" in text else ""
    pathlib.Path(name.replace(".", "/") + ".c").write_text(C % (name, short, json.dumps(text)) + fault)
""",
    "pip.py": """
import notes, sys
if __name__ == "__main__":
    notes.note("pip", sys.argv[-1] if sys.argv[-1].startswith("for-") else "project")
""",
    "venv.py": """
import notes, pathlib, shlex, sys
python = pathlib.Path(sys.argv[-1], "bin/python")
python.parent.mkdir(parents=True, exist_ok=True)
python.write_text(f'#!/bin/sh\\nexec {shlex.quote(sys.executable)} "$@"')
python.chmod(0o755)
notes.note("venv", "made")
""",
    "pytest.py": "import runpy, sys; print(*sys.argv[1:]); del sys.argv[1:]; runpy.run_module('engine')",
}
INTERPRETED, COMPILED = "1 interpreted\n2 interpreted\n", "1 compiled\n2 compiled\n"
EVERY_MODULE = ["_cython_runtime", "high", "low", "middle"]


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class Project:
    def __init__(self, folder):
        self.root, self.tools, self.processes = folder / "a checkout", folder / "stand-ins", []
        write(self.root, PROJECT)
        write(self.tools, STAND_INS)
        for name in REAL:
            (self.root / name).parent.mkdir(exist_ok=True)
            shutil.copy(ROOT / name, self.root / name)

    def start(self, *command, **changes):
        env = {name: value for name, value in os.environ.items() if not name.startswith("PIVOT3D_")}
        env |= {"PYTHON": sys.executable, "PYTHONPATH": f"{self.tools}{os.pathsep}{self.root}"}
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = subprocess.Popen(command, cwd=self.root, env=env | changes, text=True, process_group=0, **pipes)
        self.processes.append(process)
        return process

    def call(self, *command, **changes):
        """It returns only when nothing holds the pipes open."""
        process = self.start(*command, **changes)
        output = process.communicate(timeout=120)
        return subprocess.CompletedProcess(command, process.returncode, *output)

    def run(self, *arguments, **changes):
        return self.call("./run", *arguments, **changes)

    def directly(self, **changes):
        return self.call(sys.executable, "-m", "engine", **changes).stdout

    def build(self):
        result = self.call(sys.executable, "tools/build_core.py")
        assert result.returncode == 0, result.stderr

    def edit(self, name, text):
        write(self.root, {f"engine/{name}": text})
        shutil.rmtree(self.root / "engine/__pycache__", ignore_errors=True)  # which goes by whole seconds

    def notes(self, kind):
        log = self.tools / f"{kind}.log"
        return [line.split() for line in log.read_text().splitlines()] if log.exists() else []

    def asked(self, kind):
        """What a stand-in has been asked since this was last called."""
        asked = sorted(text for text, _ in self.notes(kind))
        (self.tools / f"{kind}.log").unlink(missing_ok=True)
        return asked

    def hold(self, kind):
        (self.tools / f"{kind}.hold").touch()

    def release(self, kind):
        (self.tools / f"{kind}.hold").unlink(missing_ok=True)

    def group_at(self, kind):
        """Waits for a stand-in to be reached, and gives its process group."""
        until(lambda: self.notes(kind))
        return int(self.notes(kind)[0][1])

    def settle(self):
        """Waits for any build in the background to end."""
        with suppress(FileNotFoundError), open(self.root / "build/core/lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)

    def builds(self):
        return list(self.root.glob("build/core/*/modules"))

    def close(self):
        for kind in ("cython", "pip"):
            self.release(kind)
        for process in self.processes:
            with process:
                process.kill()
        self.settle()


@pytest.fixture
def project(tmp_path):
    need(shutil.which((sysconfig.get_config_var("CC") or "cc").split()[0]), "needs a C compiler")
    project = Project(tmp_path)
    yield project
    project.close()


@pytest.fixture
def built(project):
    project.build()
    assert project.asked("cython") == EVERY_MODULE
    return project


def test_it_starts_interpreted_holds_no_pipe_open_and_is_compiled_next_time(project):
    project.hold("cython")
    for _ in range(2):
        result = project.run()
        assert result.stdout == INTERPRETED and "in the background" in result.stderr
    assert "background" in project.run("python", "-c", "import os; print(os.environ['PIVOT3D_NOTICE'])").stdout
    project.release("cython")
    project.settle()
    result = project.run()
    assert (result.stdout, result.stderr) == (COMPILED, "")
    assert project.directly() == COMPILED and project.asked("cython") == EVERY_MODULE


def test_a_process_that_began_interpreted_stays_so(project):
    process = project.start(sys.executable, "-m", "engine", "low", "pause", "high")
    assert process.stdout.readline() == "1 interpreted\n"
    project.build()
    assert process.communicate("\n")[0] == "2 interpreted\n"


def test_a_compiled_process_keeps_its_build_and_old_builds_go_once_unused(built):
    process = built.start(sys.executable, "-m", "engine", "low", "pause", "high")
    assert process.stdout.readline() == "1 compiled\n"
    for value in range(3, 7):
        built.edit("high.py", f"VALUE = {value}")
        built.build()
    assert len(built.builds()) == 4
    assert process.communicate("\n")[0] == "2 compiled\n"
    built.edit("high.py", "VALUE = 7")
    built.build()
    assert len(built.builds()) == 3 and len(list(built.root.glob("build/core/cache/*"))) == 3 + 3


def test_an_edit_is_never_hidden_by_a_binary_and_rebuilds_only_what_it_touches(built):
    source = built.root / "engine/low.py"
    before = source.stat()
    built.edit("low.py", "VALUE = 5")
    os.utime(source, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert built.directly() == "5 interpreted\n2 interpreted\n"
    built.build()
    assert built.directly() == "5 compiled\n2 compiled\n" and built.asked("cython") == ["low"]
    built.edit("low.py", "VALUE = 1")
    assert built.directly() == COMPILED


@pytest.mark.parametrize(("header", "users"), [("high", ["high"]), ("low", ["high", "low", "middle"])])
def test_a_header_rebuilds_all_that_reach_it(built, header, users):
    built.edit(f"{header}.pxd", "cdef int more")
    assert built.directly() == INTERPRETED
    built.build()
    assert built.asked("cython") == users


def test_an_edit_during_a_build_is_not_taken_for_built(project):
    project.hold("cython")
    project.run()
    project.group_at("cython")
    project.edit("high.py", "VALUE = 8")
    project.release("cython")
    project.settle()
    assert project.directly() == "1 interpreted\n8 interpreted\n"


def test_tests_wait_for_the_build_that_is_running_and_show_its_progress(project):
    project.hold("cython")
    project.run()
    tests = project.start("./run", "test")
    assert any("0 of 4 modules" in line for line in tests.stderr)
    project.release("cython")
    assert tests.communicate()[0].endswith(COMPILED) and project.asked("cython") == EVERY_MODULE


@pytest.mark.parametrize("kill", [os.kill, os.killpg], ids=["alone", "with its workers"])
def test_a_killed_build_harms_nothing(project, kill):
    project.hold("cython")
    project.run()
    kill(project.group_at("cython"), signal.SIGKILL)
    project.settle()
    assert project.directly() == INTERPRETED
    project.release("cython")
    assert "in the background" in project.run().stderr
    project.settle()
    assert project.directly() == COMPILED and not list(project.root.glob("build/core/scratch-*"))


def test_the_build_outlasts_ctrl_c_and_a_closed_terminal(project):
    project.hold("cython")
    process = project.start("./run", "low", "pause")
    assert process.stdout.readline() == "1 interpreted\n"
    os.killpg(project.group_at("cython"), signal.SIGHUP)
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait(120) != 0
    project.release("cython")
    project.settle()
    assert project.directly() == COMPILED


def test_ctrl_c_on_a_build_that_is_waited_for_is_no_failure(project):
    project.hold("cython")
    process = project.start(sys.executable, "tools/build_core.py")
    os.killpg(project.group_at("cython"), signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=120)[1] and process.returncode == 130
    assert "in the background" in project.run().stderr


@pytest.mark.parametrize("fault", ["bad Cython", "bad C"])
def test_our_own_error_is_reported_fails_the_tests_and_is_not_retried_unasked(built, fault):
    built.edit("high.py", f"VALUE = 3  # {fault}")
    built.run()
    built.settle()
    result = built.run()
    built.settle()
    assert result.stdout == "1 interpreted\n3 interpreted\n" and "did not compile" in result.stderr
    assert built.asked("cython") == ["high"]
    result = built.run("test")
    assert (result.returncode, result.stdout) == (1, "") and "a fault in high" in result.stderr
    built.edit("high.py", "VALUE = 3")
    assert "in the background" in built.run().stderr


def test_a_syntax_error_names_its_file(project):
    project.edit("middle.py", "\nVALUE = = 1")
    result = project.call(sys.executable, "tools/build_core.py")
    assert result.returncode == 1 and "engine/middle.py:2" in result.stderr and "Traceback" not in result.stderr


@pytest.mark.parametrize("compiler", ["/absent", "false"])
def test_with_no_compiler_all_runs_interpreted_until_there_is_one(project, compiler):
    result = project.run("test", CC=compiler)
    assert result.stdout.endswith(INTERPRETED) and "no working C compiler" in result.stderr
    result = project.run(CC=compiler)
    assert (result.stdout, result.stderr) == (INTERPRETED, "")
    project.settle()
    project.run()
    project.settle()
    assert project.directly() == COMPILED


def test_pure_neither_uses_a_build_nor_makes_one_nor_spoils_one(built):
    assert built.run("test", PIVOT3D_PURE="1").stdout.endswith(INTERPRETED)
    built.edit("low.py", "VALUE = 5")
    assert built.run(PIVOT3D_PURE="1").stderr == ""
    built.settle()
    built.edit("low.py", "VALUE = 1")
    assert built.directly() == COMPILED and built.asked("cython") == []


def test_a_moved_checkout_is_installed_again_but_not_compiled_again(built):
    built.run()
    built.asked("pip")
    built.root = built.root.rename(built.root.with_name("moved, it's"))
    assert built.run().stdout == COMPILED
    assert "project" in built.asked("pip") and built.asked("cython") == []


def test_a_binary_beside_its_source_is_passed_over_and_cleared_away(built):
    name = f"low{EXTENSION_SUFFIXES[0]}"
    left = Path(shutil.copy(built.builds()[0].with_name(f"engine.{name}"), built.root / "engine" / name))
    built.edit("low.py", "VALUE = 5")
    (built.root / "engine/low.pxd").unlink()
    assert built.directly() == "5 interpreted\n2 interpreted\n"
    built.build()
    assert built.directly() == "5 interpreted\n2 compiled\n"
    built.run()
    assert not left.exists()


def test_a_build_that_has_lost_a_binary_is_not_used_and_is_mended(built):
    built.builds()[0].with_name(f"engine.high{EXTENSION_SUFFIXES[0]}").unlink()
    assert built.directly() == INTERPRETED
    built.build()
    assert built.directly() == COMPILED


def test_two_at_once_install_and_compile_once(project):
    both = [project.start("./run", "test") for _ in range(2)]
    assert all(process.communicate()[0].endswith(COMPILED) for process in both)
    assert project.asked("venv") == ["made"] and project.asked("pip") == ["for-build", "for-dev", "project"]
    assert project.asked("cython") == EVERY_MODULE


def test_a_killed_first_install_is_begun_again(project):
    project.hold("pip")
    project.start("./run")
    os.killpg(project.group_at("pip"), signal.SIGKILL)
    project.release("pip")
    assert project.run(PIVOT3D_PURE="1").stdout == INTERPRETED and project.asked("venv") == ["made", "made"]


def test_tests_run_on_every_core_unless_a_few_are_picked(project):
    write(project.root, {"tests/a.py": "", "tests/b.py": ""})

    def is_parallel(arguments):
        return project.run("test", *arguments.split(), PIVOT3D_PURE="1").stdout.startswith("-n ")

    assert all(map(is_parallel, ["", "-q tests", "tests/a.py tests/b.py", "--ignore=tests/a.py"]))
    assert not any(map(is_parallel, ["tests/a.py", "-x tests/a.py::test_it", "-k word", "--pdb"]))


def test_building_in_place_as_an_editable_install_does_makes_a_checkouts_build(project):
    result = project.call(sys.executable, "setup.py", "build_ext", "--inplace")
    assert result.returncode == 0, result.stderr
    assert project.directly() == COMPILED and not list(project.root.glob("engine/**/*.so"))


def test_a_wheel_takes_no_binary_from_an_earlier_build_and_can_share_a_cache(built):
    def binaries(**changes):
        result = built.call(sys.executable, "setup.py", "build_ext", "--build-lib", "out", **changes)
        assert result.returncode == 0, result.stderr
        return sorted(path.name.split(".")[0] for path in built.root.glob("out/engine/*.so"))

    assert binaries(PIVOT3D_BUILD_CACHE=str(built.root / "build/core/cache")) == EVERY_MODULE
    assert built.asked("cython") == []
    assert binaries(CC="/absent") == []
