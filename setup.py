"""Builds the C++ extension. The metadata is in setup.cfg."""

import hashlib
import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from glob import glob
from pathlib import Path

import nanobind
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

NATIVE = "eulerzdd/native"
OBJECTS = Path("build/objects")
SLOW = "frontier|linegraph|montecarlo"  # these start first, so that no core is left waiting

flags = ["-O3", "-g0", "-pthread"]
if sanitizer := os.environ.get("SANITIZE"):  # see `make sanitize`
    flags = ["-O1", "-g1", "-pthread", f"-fsanitize={sanitizer}", "-fno-sanitize-recover=all"]
    flags += ["-fno-wrapv", "-D_GLIBCXX_ASSERTIONS"]


def headers_of(path):
    """The file, and all the project's headers that it includes."""
    names = re.findall(r'^#\s*include "(.*)"', path.read_text(encoding="utf-8"), re.MULTILINE)
    return {path}.union(*(headers_of(Path(NATIVE, name)) for name in names))


class CachedBuild(build_ext):
    """Compiles the files side by side, and keeps the results for the next build in this folder."""

    def build_extension(self, extension):
        compile_files = self.compiler.compile
        tools = repr([self.compiler.compiler_so, sys.version, nanobind.__version__, flags])

        def compile_one(source, options):
            inputs = [Path(__file__), *sorted(headers_of(Path(source)))]
            digest = hashlib.sha256(b"".join([tools.encode(), *map(Path.read_bytes, inputs)]))
            kept = OBJECTS / f"{Path(source).parent.name}-{digest.hexdigest()[:16]}.o"
            if not kept.exists():
                (made,) = compile_files([source], **options | {"output_dir": str(OBJECTS)})
                os.replace(made, kept)
            return str(kept)

        def compile_all(sources, **options):
            slow_first = sorted(sources, key=lambda source: not re.search(SLOW, source))
            with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
                return list(pool.map(lambda source: compile_one(source, options), slow_first))

        self.compiler.compile = compile_all
        super().build_extension(extension)


# The name is top-level so that Python, started in a checkout, finds the installed extension
# beside the source package. nanobind's own library comes from the package nanobind-backend, so one
# build for the stable ABI serves every Python from 3.10 on.
extension = Extension(
    "_eulerzdd",
    [f"{NATIVE}/module.cpp", *sorted(glob(f"{NATIVE}/*/*.cpp"))],
    depends=sorted(glob(f"{NATIVE}/*/*.hpp")),
    include_dirs=[NATIVE],
    define_macros=[
        ("Py_LIMITED_API", "0x030A0000"),
        ("NB_BACKEND_MODULE", "nanobind_backend"),
        ("NB_BACKEND_PYPI", "nanobind-backend"),
    ],
    extra_compile_args=[
        *("-std=c++17", "-fvisibility=hidden", *flags, f"-isystem{nanobind.include_dir()}"),
        *["-mmacosx-version-min=10.15"] * (sys.platform == "darwin"),
    ],
    extra_link_args=flags,
    language="c++",
    py_limited_api=True,
)
setup(
    ext_modules=[extension],
    cmdclass={"build_ext": CachedBuild},
    options={"bdist_wheel": {"py_limited_api": "cp310"}},
)
