"""Builds the C++ extension. The metadata is in setup.cfg."""

import os
from glob import glob

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

ParallelCompile(max=4).install()

flags = ["-O3", "-pthread"]
if sanitizer := os.environ.get("SANITIZE"):  # see `make sanitize`
    flags = ["-O1", "-g1", "-pthread", f"-fsanitize={sanitizer}", "-fno-sanitize-recover=all"]
    flags += ["-fno-wrapv", "-D_GLIBCXX_ASSERTIONS"]

# The name is top-level so that Python, started in a checkout, finds the installed extension
# beside the source package.
extension = Pybind11Extension(
    "_eulerzdd",
    sorted(glob("eulerzdd/native/*.cpp")),
    depends=sorted(glob("eulerzdd/native/*.hpp")),
    cxx_std=17,
    extra_compile_args=flags,
    extra_link_args=flags,
)
setup(ext_modules=[extension])
