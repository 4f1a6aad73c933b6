"""Builds the C++ extension. The metadata is in setup.cfg."""

import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from glob import glob

import nanobind
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

NATIVE = "eulerzdd/native"
NANOBIND = os.path.dirname(nanobind.include_dir())
SLOW = "frontier|linegraph|montecarlo"  # these start first, so that no core is left waiting

flags = ["-O3", "-g0", "-pthread"]
if sanitizer := os.environ.get("SANITIZE"):  # see `make sanitize`
    flags = ["-O1", "-g1", "-pthread", f"-fsanitize={sanitizer}", "-fno-sanitize-recover=all"]
    flags += ["-fno-wrapv", "-D_GLIBCXX_ASSERTIONS"]


class ParallelBuild(build_ext):
    """Compiles an extension's files side by side, which setuptools does only for extensions."""

    def build_extension(self, extension):
        compile_files = self.compiler.compile

        def compile_each(sources, *, extra_postargs, **options):
            def one(source):
                # nanobind's own code is glue, and needs no strict aliasing.
                glue = ["-O1", "-fno-strict-aliasing"] * source.endswith("module.cpp")
                return compile_files([source], extra_postargs=extra_postargs + glue, **options)[0]

            with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
                return list(pool.map(one, sorted(sources, key=lambda s: not re.search(SLOW, s))))

        self.compiler.compile = compile_each
        super().build_extension(extension)


# The name is top-level so that Python, started in a checkout, finds the installed extension
# beside the source package.
extension = Extension(
    "_eulerzdd",
    [f"{NATIVE}/module.cpp", *sorted(glob(f"{NATIVE}/*/bind.cpp"))],
    depends=sorted(glob(f"{NATIVE}/*/*.hpp")),
    include_dirs=[NATIVE],
    extra_compile_args=[
        *("-std=c++17", "-fvisibility=hidden", *flags),
        *(f"-isystem{NANOBIND}/{part}" for part in ("include", "src", "ext/robin_map/include")),
        *["-mmacosx-version-min=10.15"] * (sys.platform == "darwin"),
    ],
    extra_link_args=flags,
    language="c++",
)
setup(ext_modules=[extension], cmdclass={"build_ext": ParallelBuild})
