"""Build a folder from which Isotach installs with no network: python3 scripts/make_usb.py FOLDER

Run it on the same kind of system, and with the same version of Python, as the laptop has.
"""

import argparse
import json
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    if subprocess.call([sys.executable, "-m", "pip", "wheel", "-q", "--wheel-dir", folder / "wheels", PROJECT]):
        sys.exit("The wheels could not be gathered.")
    shutil.copyfile(PROJECT / "scripts" / "install.py", folder / "install.py")
    made_for = {"python": "{}.{}".format(*sys.version_info), "platform": sysconfig.get_platform()}
    (folder / "made-for.json").write_text(json.dumps(made_for))
    print(f"Copy {folder} to the stick. On the laptop, run its install.py with Python {made_for['python']}.")
