"""Compiles the modules that core/compiled.py lists. Without a C compiler the package installs as plain Python."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

compiled = runpy.run_path(str(Path(__file__).resolve().parent / "core" / "compiled.py"))
ROOT, FOLDER, MODULES = compiled["ROOT"], compiled["build_folder"](), compiled["MODULES"]
# Annotations stay hints, as in Python: otherwise a subclass of str or list would be refused where one is named.
DIRECTIVES = "language_level=3,annotation_typing=False,auto_pickle=False"
# Higher optimisation takes twice as long to build, and gains next to nothing in code that mostly calls Python.
FLAGS = [] if sys.platform == "win32" else ["-O1", "-g0"]


class CompileIfPossible(build_ext):
    def run(self) -> None:
        if self.inplace and compiled["is_built"]():
            return
        if self.inplace:
            shutil.rmtree(FOLDER.parent, ignore_errors=True)
            for module in MODULES:
                (FOLDER / module).parent.mkdir(parents=True, exist_ok=True)
        try:
            super().run()
        except Exception as error:  # Whatever stops the compiler, the plain modules give the same results.
            self.warn(f"Pattarai will run as plain Python, which is slower: {error}")

    def build_extensions(self) -> None:
        self.parallel, scratch = os.cpu_count(), Path(self.build_temp)
        scratch.mkdir(parents=True, exist_ok=True)
        (scratch / "probe.c").write_text("#include <Python.h>\n")  # Without a compiler, fail before Cython's work.
        self.compiler.compile([str(scratch / "probe.c")], output_dir=self.build_temp)
        # Cython takes a module's name from its folders, which in the checkout lack the namespace.
        for name in (f"{module}{suffix}" for module in MODULES for suffix in (".py", ".pxd")):
            (copy := scratch / "pattarai" / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(ROOT / name, copy)
            for folder in Path("pattarai", name).parents[:-1]:
                (scratch / folder / "__init__.py").touch()
        sources = [Path("pattarai", f"{module}.py") for module in MODULES]
        subprocess.run([sys.executable, "-m", "cython", "-X", DIRECTIVES, *sources], cwd=scratch, check=True)
        for extension, source in zip(self.extensions, sources, strict=True):
            extension.sources = [str(scratch / source.with_suffix(".c"))]
        super().build_extensions()


def extension_for(module: str) -> Extension:
    name = ".".join(["pattarai", *(FOLDER / module).relative_to(ROOT).parts])
    return Extension(name, [f"{module}.py"], extra_compile_args=FLAGS, optional=True)


setup(ext_modules=list(map(extension_for, MODULES)), cmdclass={"build_ext": CompileIfPossible})
