"""A DLL that has no code: its one function is another library's."""

import struct

_FILE_PAGE, _PAGE = 0x200, 0x1000


def forwarder(name, function, target):
    """The file `name`, for 64 bits, in which `function` leads to a `target` such as `lib.Name`."""
    texts = [f"{text}\0".encode() for text in (name, function, target)]
    tables, first_text = _PAGE + 40, _PAGE + 50
    own, named, forwarded = (first_text + len(b"".join(texts[:at])) for at in range(3))
    exports = struct.pack("<12x7I", own, 1, 1, 1, tables, tables + 4, tables + 8)
    exports += struct.pack("<IIH", forwarded, named, 0) + b"".join(texts)

    start = (
        b"MZ"
        + struct.pack("<58xI", 64)
        + b"PE\0\0"
        + struct.pack("<HH12xHH", 0x8664, 1, 240, 0x2022)
    )
    options = struct.pack(
        "<H22xQII8xH6xII4xHH36xI",
        0x20B,
        1 << 32,
        _PAGE,
        _FILE_PAGE,
        6,
        2 * _PAGE,
        _FILE_PAGE,
        3,
        0x140,
        16,
    )
    directories = struct.pack("<II120x", _PAGE, len(exports))
    section = struct.pack(
        "<8s4I12xI", b".edata", len(exports), _PAGE, _FILE_PAGE, _FILE_PAGE, 0x40000040
    )
    parts = (start + options + directories + section, exports)
    return b"".join(part.ljust(_FILE_PAGE, b"\0") for part in parts)
