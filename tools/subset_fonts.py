"""Makes templates/fonts from the full fonts. Needs fonttools and brotli.

python tools/subset_fonts.py NotoSans-Regular.ttf NotoSans-Bold.ttf STIXTwoMath-Regular.ttf
"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

FONTS = Path(__file__).parents[1] / "templates" / "fonts"
TEXT = "20-17F,218-21B,2BC,2D9,300-30C,370-3FF,400-4FF,1E9E,2000-206F,2070-209F,20AC,20B4,2116,2122,2212"
MATHS = (
    "20-7E,A0,B0,B2-B3,B7,D7,2D9,307,391-3C9,3F5,404-457,490-491,2030,2032,2192,2211-2212,221A,2248,2260,"
    "2264-2265,22C5,210E,1D434-1D467,1D6E2-1D71B"
)


def make(source: str, family: str, style: str, file: str, characters: str) -> None:
    font = TTFont(source, recalcTimestamp=False)
    features = ["kern", "mark", "ccmp", "locl", "ssty", "flac", "dtls"]
    subsetter = subset.Subsetter(subset.Options(layout_features=features, hinting=False, name_IDs=[0, 1, 2, 4, 6]))
    subsetter.populate(unicodes=subset.parse_unicodes(characters))
    subsetter.subset(font)
    # A changed font takes a name of its own, which also keeps an installed one from standing in for it.
    names = {1: family, 2: style, 4: f"{family} {style}", 6: f"{family.replace(' ', '')}-{style}"}
    for record in font["name"].names:
        record.string = names.get(record.nameID, record.string)
    font.save(FONTS / f"{file}.ttf")
    font.flavor = "woff2"
    font.save(FONTS / f"{file}.woff2")


if __name__ == "__main__":
    regular, bold, maths = sys.argv[1:]
    make(regular, "Calcrete Sans", "Regular", "sans", TEXT)
    make(bold, "Calcrete Sans", "Bold", "sans-bold", TEXT)
    make(maths, "Calcrete Math", "Regular", "math", MATHS)
