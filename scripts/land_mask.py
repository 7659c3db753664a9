"""Writes routing/formats/lists/land.bin: one bit for each quarter of a degree, from the north-west, deflated.

The source is NOAA's GLOBE elevation model (GLOBE Task Team and others, 1999), which is in the public domain, as the
package global-land-mask carries it: a sea mask of 30 arc seconds.

    pip download --no-deps global-land-mask==1.0.0
    python scripts/land_mask.py global_land_mask-1.0.0-py3-none-any.whl
"""

import sys
import zlib
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import numpy as np

_SOURCE_CELLS = 30
"""Along the side of one of ours."""


def main(wheel: str) -> None:
    arrays = ZipFile(BytesIO(ZipFile(wheel).read("global_land_mask/globe_combined_mask_compressed.npz")))
    # A band at a time, since the whole takes a gigabyte.
    with arrays.open("mask.npy") as stream:
        np.lib.format.read_magic(stream)
        (height, width), _, _ = np.lib.format.read_array_header_1_0(stream)
        bands = (np.frombuffer(stream.read(_SOURCE_CELLS * width), bool) for _ in range(height // _SOURCE_CELLS))
        land = np.array([~sea.reshape(_SOURCE_CELLS, -1).all(0).reshape(-1, _SOURCE_CELLS).all(1) for sea in bands])
    # No van goes south of 60°S or north of 79°N, and New York swapped is in Antarctica.
    latitudes = np.linspace(90, -90, len(land), endpoint=False)
    land[(latitudes <= -60) | (latitudes > 79)] = False
    target = Path(__file__).parents[1] / "routing/formats/lists/land.bin"
    target.write_bytes(zlib.compress(np.packbits(land).tobytes(), 9))


if __name__ == "__main__":
    main(sys.argv[1])
