"""Regenerate the manual's pictures. Needs what the tests need, and imagemagick.

python docs/make_screenshots.py
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from desktop import ANALYSE_SPECTRUM, QUESTION, TO_FORMANT, open_praat  # noqa: E402
from playwright.sync_api import sync_playwright  # noqa: E402

IMAGES, OBJECTS = ROOT / "docs" / "images", "Praat Objects"

DATA, TVQCP = ROOT.parent / "shared" / "data", [sys.executable, "-m", "tvqcp_praat"]


def praat_windows(home: Path) -> None:
    subprocess.run([*TVQCP, "plugin", "install"], env=os.environ | {"HOME": str(home)}, check=True)
    for name in ("talk.wav", "talk.TextGrid"):
        shutil.copy(ROOT / "examples" / name, home)
    with open_praat(home, home, "7") as desktop:
        desktop.send('Read from file: "talk.wav"')
        desktop.click(OBJECTS, ANALYSE_SPECTRUM)
        desktop.run("xdotool", "mousemove", *TO_FORMANT)
        desktop.photograph(IMAGES / "menu.png", size="575x785")
        desktop.click(OBJECTS, TO_FORMANT)
        desktop.photograph(IMAGES / "to_formant.png", "To Formant")
        desktop.click_from_corner("To Formant", 55, 35)
        desktop.photograph(IMAGES / "question.png", QUESTION, "712x450")
    # The lines with the scratch folder's path would mean nothing to a reader.
    subprocess.run(
        ["mogrify", "-chop", "0x36+0+161", "-chop", "0x50+0+45", IMAGES / "question.png"],
        check=True,
    )
    with open_praat(home, home) as desktop:
        path = (
            'runScript: preferencesDirectory$ + "/plugin_tvqcp/to_formant_path.praat", '
            '0.01, 4, "yes"'
        )
        desktop.send(
            f'Read from file: "talk.wav"\n{path}\nplusObject: 1\nView & Edit\neditor: 2\n'
            "Zoom: 2.45, 3.65\nendeditor"
        )
        desktop.run("xdotool", "windowsize", desktop.window("FormantPath talk"), 1200, 650)
        desktop.photograph(IMAGES / "formant_path.png", "FormantPath talk")
        desktop.run("xdotool", "windowraise", desktop.window(OBJECTS))
        desktop.click(OBJECTS, (72, 14))
        desktop.run("xdotool", "key", "Up", "Up", "Return")
        desktop.photograph(IMAGES / "measure_folder.png", "Measure folder")


def figures_and_page(folder: Path) -> None:
    def tvqcp(*words: object) -> None:
        subprocess.run([*TVQCP, *map(str, words)], cwd=folder, check=True)

    for path in (*DATA.glob("running/man3664*"), *DATA.glob("running/woman1088*")):
        shutil.copy(path, folder)
    tvqcp(
        "measure",
        ".",
        "--labels",
        "vowels",
        "--points",
        "0.25,0.5,0.75",
        "--check-formants",
        2,
        "-o",
        "courses.csv",
    )
    tvqcp("measure", ".", "--labels", "vowels", "--normalize", "lobanov", "-o", "vowels.csv")
    tvqcp("plot", "courses.csv", "-o", IMAGES / "charts.png")
    tvqcp(
        "plot",
        "vowels.csv",
        "--overlay",
        "--units",
        "lobanov",
        "--width",
        8.5,
        "-o",
        IMAGES / "overlay.png",
    )
    tvqcp(
        "plot",
        min(folder.glob("woman*.wav")),
        "--start",
        0.4,
        "--end",
        1.8,
        "--width",
        8.5,
        "-o",
        IMAGES / "tracks.png",
    )
    with subprocess.Popen(
        [*TVQCP, "review", folder / "vowels.csv", "--no-browser"], stdout=subprocess.PIPE
    ) as server:
        with sync_playwright() as driver:
            page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            page.goto(server.stdout.readline().decode())
            page.wait_for_selector('body[data-busy="0"]')
            page.screenshot(path=IMAGES / "review.png")
        server.terminate()
    for name in ("charts", "overlay", "tracks", "review"):
        subprocess.run(
            [
                "mogrify",
                "-resize",
                "1400x900>",
                "+dither",
                "-colors",
                "255",
                IMAGES / f"{name}.png",
            ],
            check=True,
        )


for make in (praat_windows, figures_and_page):
    with TemporaryDirectory() as scratch:
        make(Path(scratch))
