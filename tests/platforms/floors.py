"""Installs the oldest release that setup.cfg allows of each dependency, for ``tox -e lowest``."""

import subprocess
import sys
from configparser import ConfigParser

_UNTESTED_EXTRAS = ("docs", "rebuild", "test")


def floors():
    config = ConfigParser()
    config.read("setup.cfg", "utf-8")
    extras = config["options.extras_require"]
    lists = [config["options"]["install_requires"]]
    lists += [extras[name] for name in extras if name not in _UNTESTED_EXTRAS]
    requirements = [line for text in lists for line in text.splitlines() if line]
    if unbounded := [line for line in requirements if ">=" not in line]:
        sys.exit(f"setup.cfg gives no oldest release of {', '.join(unbounded)}")
    return [line.replace(">=", "==") for line in requirements]


if __name__ == "__main__":
    wanted = [*floors(), "pandas"]  # The tests' pandas must go back to one that fits that NumPy.
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", *wanted], check=True)
