"""The calls to Windows for which Python has no fit function. Import it only there."""

import ctypes
import os
import sys
from ctypes.wintypes import DWORD, HANDLE, LARGE_INTEGER, LPCWSTR, LPVOID

assert sys.platform == "win32"

import msvcrt  # noqa: E402

_GENERIC_READ, _READ_ATTRIBUTES = 0x8000_0000, 0x80
_SHARE_READ_WRITE_DELETE = 7
_OPEN_EXISTING = 3
_FOLDERS_TOO, _LINK_ITSELF = 0x0200_0000, 0x0020_0000
_INVALID_HANDLE = HANDLE(-1).value
_FILE_BASIC_INFO = 0
# Windows counts in steps of 100 ns from the year 1601.
_STEPS_BEFORE_1970 = 116_444_736_000_000_000

_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel.CreateFileW.argtypes = (LPCWSTR, DWORD, DWORD, LPVOID, DWORD, DWORD, HANDLE)
_kernel.CreateFileW.restype = HANDLE
_kernel.GetFileInformationByHandleEx.argtypes = (HANDLE, ctypes.c_int, LPVOID, DWORD)
_kernel.CloseHandle.argtypes = (HANDLE,)


class _BasicInfo(ctypes.Structure):
    """Windows' FILE_BASIC_INFO structure."""

    _fields_ = (
        *((name, LARGE_INTEGER) for name in ("created", "accessed", "written", "changed")),
        ("attributes", DWORD),
    )


def open_shared(file: str) -> int:
    """A descriptor for reading. Unlike `os.open`'s, it lets others rename or remove the file meanwhile."""
    return msvcrt.open_osfhandle(_open(file, _GENERIC_READ, 0), os.O_RDONLY | os.O_NOINHERIT)


def file_times(file: str) -> tuple[int, int]:
    """What POSIX has as `st_mtime_ns` and `st_ctime_ns`. Here Python gives the creation as the second."""
    handle, info = _open(file, _READ_ATTRIBUTES, _FOLDERS_TOO | _LINK_ITSELF), _BasicInfo()
    try:
        if not _kernel.GetFileInformationByHandleEx(
            handle, _FILE_BASIC_INFO, ctypes.byref(info), ctypes.sizeof(info)
        ):
            raise _last_error(file)
    finally:
        _kernel.CloseHandle(handle)
    # FAT keeps no time of change.
    return _nanoseconds(info.written), _nanoseconds(info.changed or info.written)


def _open(file: str, access: int, flags: int) -> int:
    if "\0" in file:
        raise ValueError("embedded null character")
    handle: int = _kernel.CreateFileW(
        file, access, _SHARE_READ_WRITE_DELETE, None, _OPEN_EXISTING, flags, None
    )
    if handle == _INVALID_HANDLE:
        raise _last_error(file)
    return handle


def _last_error(file: str) -> OSError:
    error = ctypes.WinError(ctypes.get_last_error())
    error.filename = file
    return error


def _nanoseconds(steps: int) -> int:
    return (steps - _STEPS_BEFORE_1970) * 100
