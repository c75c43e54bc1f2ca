"""Runs the Autotools build for pip, and puts its library and program into the wheel."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Command, Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path(__file__).resolve().parent
CONFIGURE_AC = (SOURCE / "configure.ac").read_text()
LIBRARY = "libsteerspace.so.0"

# Each program that the build runs, and its Debian package.
TOOLS = {"cc": "gcc", "make": "make", "autoreconf": "autoconf", "automake": "automake",
         "libtoolize": "libtool", "pkg-config": "pkgconf"}

# What earlier builds have left in a checkout. It is not copied, so that it cannot be reused.
LEFTOVERS = re.compile(r"build(-(?!aux$).*)?|dist|out|node_modules|autom4te\.cache|\..*|.*\.h5"
                       r"|Makefile|config\.status|.*\.(o|lo|la)")


def check_system() -> None:
    """Names all that is missing at once; configure would stop at the first."""
    missing = {tool: package for tool, package in TOOLS.items() if not shutil.which(tool)}
    required = re.findall(r"^SS_REQUIRE\(\[\w+\], \[(.+?)\], \[(.+?)\]", CONFIGURE_AC, re.MULTILINE)
    for module, package in required:
        if "pkg-config" in missing or subprocess.call(["pkg-config", "--exists", module]) != 0:
            missing[module] = package
    if missing:
        raise SystemExit(f"steerspace needs {', '.join(missing)}. On Debian and Ubuntu, run:\n"
                         f"    sudo apt-get install {' '.join(missing.values())}")


def run_build(tree: Path) -> None:
    """Builds in a copy, since the checkout may be read-only or have a space in its path."""
    shutil.copytree(SOURCE, tree, ignore=lambda _, names: list(filter(LEFTOVERS.fullmatch, names)))
    for path in (tree, *tree.rglob("*")):  # An archive may have dropped the scripts' modes.
        path.chmod(0o700)
    environment = {"CFLAGS": "-O2", **os.environ}
    for command in (["autoreconf", "-fi"],
                    ["./configure", "--quiet", "--without-mpi", "--disable-dependency-tracking"],
                    ["make", "-s", f"-j{os.cpu_count() or 1}", "libsteerspace.la", "steerspace"]):
        if subprocess.call(command, cwd=tree, env=environment) != 0:
            raise SystemExit(f"'{' '.join(command)}' failed; its messages are above")


class BuildLibrary(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")[:-1], LIBRARY)

    def build_extension(self, ext: Extension) -> None:
        check_system()
        library = Path(self.get_ext_fullpath(ext.name))
        scripts = Path(self.get_finalized_command("build").build_scripts)
        with tempfile.TemporaryDirectory() as scratch:
            tree = Path(scratch, "steerspace")
            run_build(tree)
            for folder in (library.parent, scripts):
                folder.mkdir(parents=True, exist_ok=True)
            shutil.copy(tree / ".libs" / LIBRARY, library)
            shutil.copy(tree / "steerspace", scripts)
        shutil.copytree(SOURCE / "include", library.parent / "include", dirs_exist_ok=True,
                        copy_function=shutil.copyfile)


class KeepProgram(Command):
    """Replaces build_scripts, which takes only text. BuildLibrary has put the program in place."""

    def initialize_options(self) -> None:
        pass

    finalize_options = run = initialize_options

    def get_source_files(self) -> list[str]:
        return []


setup(version=re.findall(r"^AC_INIT\(\[steerspace\], \[(.+?)\]", CONFIGURE_AC)[0],
      ext_modules=[Extension("steerspace.libsteerspace", sources=[])],
      cmdclass={"build_ext": BuildLibrary, "build_scripts": KeepProgram},
      scripts=["steerspace"],
      options={"build": {"build_base": "build-pip"}})
