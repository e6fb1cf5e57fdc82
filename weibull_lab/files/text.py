"""From the bytes of a user's file to its text."""

from charset_normalizer import from_bytes

from ..core.errors import DataError

ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252"]  # given a free choice, the library misreads short files


def decoded(content: bytes) -> str:
    # a table is mostly digits and signs, which the usual threshold takes for noise
    readings = from_bytes(content, cp_isolation=ENCODINGS, threshold=1, preemptive_behaviour=False)
    if not readings:
        cause = "This is neither text in UTF-8, UTF-16 or Windows-1252, nor an xlsx workbook."
        raise DataError(cause, "Save it as xlsx, or as CSV in UTF-8.")
    return str(min(readings, key=lambda reading: ENCODINGS.index(reading.encoding)))  # valid UTF-8 is never chance
