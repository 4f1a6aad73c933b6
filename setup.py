"""Builds the C++ extension. The metadata is in setup.cfg."""

from glob import glob

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

ParallelCompile(max=4).install()

# The name is top-level so that Python, started in a checkout, finds the installed extension
# beside the source package.
extension = Pybind11Extension(
    "_eulerzdd",
    sorted(glob("eulerzdd/native/*.cpp")),
    depends=sorted(glob("eulerzdd/native/*.hpp")),
    cxx_std=17,
    extra_compile_args=["-O3", "-pthread"],
    extra_link_args=["-pthread"],
)
setup(ext_modules=[extension])
