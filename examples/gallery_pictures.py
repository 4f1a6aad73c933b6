"""Draw the gallery's pictures by running the commands on its page: gallery_pictures.py [FOLDER]."""

import os
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

HERE = Path(__file__).resolve().parent
DOCS = HERE.parent / "docs"
FOLDER = Path(sys.argv[1]) if len(sys.argv) > 1 else DOCS / "pictures"

commands = re.findall(r"^\$ (.*)", (DOCS / "gallery.md").read_text(encoding="utf-8"), re.MULTILINE)
path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
with TemporaryDirectory() as scratch:
    Path(scratch, "examples").symlink_to(HERE)
    for command in commands:
        subprocess.run(
            command, shell=True, check=True, cwd=scratch, env=os.environ | {"PATH": path}
        )
    for picture in sorted(Path(scratch).glob("*.png")):
        image = Image.open(picture).convert("RGB")
        image.thumbnail((900, 900), Image.Resampling.LANCZOS)
        image.quantize(128, dither=Image.Dither.NONE).save(FOLDER / picture.name, optimize=True)
        print(f"drew {FOLDER / picture.name}")
