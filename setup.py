"""Has CMake build the package's one compiled module, without the window."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        folder = Path(self.build_temp).resolve()
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(os.cpu_count() or 1, 8))
        subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), "-DBILLOW_WINDOW=OFF",
                        "-DBILLOW_PYTHON_MODULE=ON", f"-DPython_EXECUTABLE={sys.executable}"],
                       check=True)
        subprocess.run(["cmake", "--build", str(folder), "--target", "billow_python",
                        "--parallel", jobs], check=True)
        module = Path(self.get_ext_fullpath(extension.name))
        module.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "python" / "billow" / module.name, module)


PROJECT = (ROOT / "CMakeLists.txt").read_text()
setup(version=re.findall(r"project\(billow VERSION (\S+)", PROJECT)[0],
      ext_modules=[Extension("billow._core", sources=[])],
      cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": "build-python"}})
