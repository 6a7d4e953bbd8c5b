"""Tags the wheel for one platform and any Python 3: it holds shared libraries, but no extension module.

`./build.sh wheel` runs this in a copy of the folder, to which it adds the libraries, VERSION, README.md and LICENSE.
"""
import platform
import sys
import sysconfig

from setuptools import setup

# A universal Python would claim both of macOS's processors, and the libraries are for one.
PLATFORM = f"macosx-14.0-{platform.machine()}" if sys.platform == "darwin" else sysconfig.get_platform()

setup(options={"bdist_wheel": {"plat_name": PLATFORM}})
