#!/usr/bin/env python3
"""Prints pinyin.inc, from the field kMandarin of Unihan_Readings.txt.bz2, which is in Debian's unicode-data."""
import bz2
import sys
import textwrap
import unicodedata

FIRST, LAST = 0x3400, 0x9FFF  # Extension A, and the unified ideographs


def toneless(reading: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFD", reading) if letter.isascii())


def read_unihan(path: str) -> tuple[str, dict[int, str]]:
    """Returns Unicode's version, and the first reading of each character."""
    version, readings = "", {}
    with bz2.open(path, "rt", encoding="utf-8") as lines:
        for line in lines:
            if line.startswith("# Unicode version:"):
                version = line.split()[-1]
            fields = line.split()
            if len(fields) > 2 and fields[1] == "kMandarin" and FIRST <= int(fields[0][2:], 16) <= LAST:
                readings[int(fields[0][2:], 16)] = toneless(fields[2])
    return version, readings


def array(declaration: str, items: list[str]) -> str:
    lines = textwrap.wrap(" ".join(item + "," for item in items), 400)
    return "\n".join([f"SELDOM_READ static const {declaration} = {{", *(line.replace(" ", "") for line in lines), "};"])


def main() -> None:
    version, readings = read_unihan(sys.argv[1])
    syllables = ["?", *sorted(set(readings.values()))]
    numbers = {syllable: number for number, syllable in enumerate(syllables)}
    print(f"/* Made by make_pinyin.py from the Unihan database of Unicode {version}. Do not edit it.")
    print(" * The data is copyright Unicode, Inc., under the Unicode licence, which is in packaging/copyright. */")
    print(f"enum {{ PINYIN_FIRST = 0x{FIRST:X} }};")
    print(array("char pinyin_syllables[][7]", [f'"{syllable}"' for syllable in syllables]))
    print(array("uint16_t pinyin_readings[]", [str(numbers[readings.get(at, "?")]) for at in range(FIRST, LAST + 1)]))


main()
