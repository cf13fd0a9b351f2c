"""Open zip and gzip files, within the policy's limits."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath

from flows.errors import InputRefusedError
from schemas.policy import LimitsPolicy

MEGABYTE = 1_000_000
MAX_ARCHIVE_DEPTH = 3
# Inventories pack about tenfold. A file that swells far more than that is stopped long before the size limit.
MAX_PACKING_RATIO, SMALL_ENOUGH_MB = 300, 64
_ZIP, _GZIP = (b"PK\x03\x04", b"PK\x05\x06"), b"\x1f\x8b"
_DAMAGE = (OSError, EOFError, zlib.error, zipfile.BadZipFile, ValueError, RuntimeError)


def is_clutter(name: str) -> bool:
    """Hidden files, and what Excel and macOS leave beside the data."""
    return any(
        part.startswith((".", "~$", "__MACOSX")) and part not in (".", "..") for part in PurePosixPath(name).parts
    )


def is_workbook(data: bytes) -> bool:
    """`unpacked` leaves no other zip file unopened."""
    return data.startswith(_ZIP)


def unpacked(source: str, data: bytes, limits: LimitsPolicy, depth: int = 0) -> Iterator[tuple[str, bytes]]:
    """The name and bytes of each file inside; the file itself if it is no archive."""
    if not data.startswith((*_ZIP, _GZIP)):
        yield source, data
        return
    if depth == MAX_ARCHIVE_DEPTH:
        raise InputRefusedError(f"{source}: archives are nested more than {MAX_ARCHIVE_DEPTH} deep.")
    try:
        if data.startswith(_GZIP):
            yield from unpacked(source, _gunzip(source, data, limits), limits, depth + 1)
            return
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            require_unpacked_size(source, sum(member.file_size for member in members), len(data), limits)
            if any(member.flag_bits & 1 for member in members):
                raise InputRefusedError(f"{source}: it has a password. Unpack it first.")
            if "xl/workbook.xml" in archive.namelist():
                yield source, data
                return
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                raise InputRefusedError(
                    f"{source}: this is an office document that we do not read. Save it as xlsx or CSV."
                )
            for member in sorted(members, key=lambda member: member.filename):
                if not is_clutter(member.filename):
                    yield from unpacked(f"{source}/{member.filename}", archive.read(member), limits, depth + 1)
    except _DAMAGE:
        raise InputRefusedError(f"{source}: this archive or workbook is damaged or cut off.") from None


def require_unpacked_size(source: str, size_bytes: int, packed_bytes: int | None, limits: LimitsPolicy) -> None:
    if size_bytes > limits.max_unpacked_mb * MEGABYTE:
        raise InputRefusedError(
            f"{source}: it unpacks to more than {limits.max_unpacked_mb:,g} MB (limits.max_unpacked_mb)."
        )
    if packed_bytes and size_bytes > max(MAX_PACKING_RATIO * packed_bytes, SMALL_ENOUGH_MB * MEGABYTE):
        raise InputRefusedError(
            f"{source}: it unpacks to over {MAX_PACKING_RATIO} times its size, which no inventory does."
        )


def _gunzip(source: str, data: bytes, limits: LimitsPolicy) -> bytes:
    packed, result = io.BytesIO(data), io.BytesIO()
    with gzip.GzipFile(fileobj=packed) as stream:
        while block := stream.read(4 * MEGABYTE):
            result.write(block)
            require_unpacked_size(source, result.tell(), packed.tell(), limits)
    return result.getvalue()
