"""Bytes to UTF-8, whatever Windows or a spreadsheet saved them as."""

import codecs

from flows.errors import InputRefusedError, UnrecognizedError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 8192
_CONTROL_BYTES = bytes(set(range(32)) - set(b"\t\n\r\f\x1a"))
_MAX_CONTROL_SHARE = 0.02


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


codecs.register_error("windows-1252", _as_windows_1252)


def to_utf8(data: bytes, source: str) -> bytes:
    """UTF-16 and UTF-32 are recognized; otherwise any byte that is not UTF-8 is read as Windows-1252."""
    if wide := _wide_encoding(data):
        try:
            data = data.decode(wide).encode()
        except UnicodeDecodeError:
            raise InputRefusedError(f"{source}: its {wide.upper()} text is damaged or cut off.") from None
    while data.startswith(codecs.BOM_UTF8):
        data = data[len(codecs.BOM_UTF8) :]
    data = data.rstrip(b"\x1a\x00")  # old DOS tools end a file with these
    sample = data[:_SAMPLE_BYTES]
    if len(sample) - len(sample.translate(None, _CONTROL_BYTES)) > _MAX_CONTROL_SHARE * len(sample):
        raise UnrecognizedError(f"{source}: this is not a text file, a workbook or Parquet.")
    if not data.isascii():
        data = data.decode("utf-8", "windows-1252").encode()
    if b"\n" not in sample:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.replace(b"\x00", b" ") if b"\x00" in data else data


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every second byte.
    first, second = data[:_SAMPLE_BYTES:2], data[1:_SAMPLE_BYTES:2]
    for zeros, letters, encoding in ((second, first, "utf-16-le"), (first, second, "utf-16-be")):
        if zeros and zeros.count(0) > 0.9 * len(zeros) and not letters.count(0):
            return encoding
    return None
