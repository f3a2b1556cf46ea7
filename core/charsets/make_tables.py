#!/usr/bin/env python3
"""Prints tables.inc, from Python's codecs."""
SETS = {f"iso8859{part}": f"iso8859_{part}" for part in range(1, 17) if part != 12}
SETS |= {f"cp{page}": f"cp{page}" for page in range(1250, 1259)}
SETS |= {"koi8r": "koi8_r", "koi8u": "koi8_u"}

print("/* Made by make_tables.py. Do not edit it. Each line has a set's name, and its bytes from 80 on. */")
for name, codec in SETS.items():
    characters = bytes(range(0x80, 0x100)).decode(codec, "replace")
    print(f'{{"{name}", {{{",".join(str(ord(character)) for character in characters)}}}}},')
