"""Opens a source for reading, without getting in the way of an editor that saves it."""

import os
import sys

if sys.platform == "win32":
    import ctypes
    import msvcrt
    from ctypes.wintypes import DWORD, HANDLE, LPCWSTR, LPVOID

    _GENERIC_READ = 0x8000_0000
    _SHARE_READ_WRITE_DELETE = 7
    _OPEN_EXISTING = 3
    _INVALID_HANDLE = HANDLE(-1).value

    _create_file = ctypes.WinDLL("kernel32", use_last_error=True).CreateFileW
    _create_file.argtypes = (LPCWSTR, DWORD, DWORD, LPVOID, DWORD, DWORD, HANDLE)
    _create_file.restype = HANDLE

    def open_source(file: str) -> int:
        """A descriptor. Unlike `os.open`'s, it lets others rename or remove the file meanwhile."""
        if "\0" in file:
            raise ValueError("embedded null character")
        handle = _create_file(file, _GENERIC_READ, _SHARE_READ_WRITE_DELETE, None, _OPEN_EXISTING, 0, None)
        if handle == _INVALID_HANDLE:
            error = ctypes.WinError(ctypes.get_last_error())
            error.filename = file
            raise error
        return msvcrt.open_osfhandle(handle, os.O_RDONLY | os.O_NOINHERIT)

else:

    def open_source(file: str) -> int:
        """A descriptor. Opening a named pipe does not wait for a writer."""
        return os.open(file, os.O_RDONLY | os.O_NONBLOCK)
