"""Images as phones make them, and files that only look like one."""

import struct
import zlib
from io import BytesIO

from PIL import ExifTags, Image


def encoded(image, kind, **options):
    file = BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def photo(size=(400, 300), colour="red"):
    """Taken with the phone upright, so lying on its side, and with the camera's name and place."""
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation], exif[ExifTags.Base.Make] = 6, "Private"
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitude: (51.0, 30.0, 0.0)}
    return encoded(Image.new("RGB", size, colour), "JPEG", exif=exif, comment="Private", icc_profile=b"Private")


def signature():
    """Black on nothing."""
    image = Image.new("RGBA", (300, 100))
    image.paste("black", (10, 10, 200, 20))
    return encoded(image, "PNG")


def png_claiming(side):
    small = signature()
    header = b"IHDR" + struct.pack(">II", side, side) + small[24:29]
    return small[:12] + header + struct.pack(">I", zlib.crc32(header)) + small[33:]


def jpeg_of_endless_passes():
    """Each of its 20,000 short passes makes the decoder go over the whole image again."""
    plain = encoded(Image.new("L", (4000, 4000)), "JPEG", progressive=True)
    return plain[:-2] + plain[plain.rindex(b"\xff\xda") : -2] * 20_000 + plain[-2:]
