"""Explains to the user why the window cannot open.

Qt's own message often names the wrong cause, such as a library that is in fact installed.
"""

import ctypes
import os
import sys

# The libraries that Qt loads on Linux, each with the Debian and Ubuntu package that provides it.
_DEBIAN_PACKAGES = {
    "libdbus-1.so.3": "libdbus-1-3",
    "libEGL.so.1": "libegl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_ALTERNATIVE = "The commands in `mergepoint --help` work without a window."
_WINDOWS_ERROR_ICON = 0x10


def alert_without_console(text: str) -> None:
    """Show `text` in a native message box if the program runs on Windows without a console."""
    if sys.platform == "win32" and sys.__stderr__ is None:
        ctypes.windll.user32.MessageBoxW(None, text, "Mergepoint", _WINDOWS_ERROR_ICON)


def why_no_window(qt_message: str) -> str:
    """Return a message with the cause and the remedy, given what Qt printed when it failed."""
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if platform and not platform.startswith(("xcb", "wayland")):
        cause = f"QT_QPA_PLATFORM asks for {platform!r}, which did not start. Unset it."
    elif sys.platform in ("win32", "darwin"):
        cause = f"{qt_message.strip()} Installing PySide6-Essentials again may help."
    else:
        cause = _cause_on_unix(qt_message)
    return f"Mergepoint cannot open its window: {cause} {_ALTERNATIVE}"


def _cause_on_unix(qt_message: str) -> str:
    display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if not display:
        return "there is no display. Start it from a desktop, or connect with `ssh -X`."
    if missing := _missing_libraries():
        packages = " ".join(_DEBIAN_PACKAGES[name] for name in missing)
        return (
            f"this system lacks {', '.join(missing)}. "
            f"On Debian or Ubuntu, run `sudo apt install {packages}`."
        )
    if "could not connect to display" in qt_message or "wl_display" in qt_message:
        return f"the display {display} does not answer. Start it from a desktop that is running."
    return f"Qt says: {' '.join(qt_message.split())}"


def _missing_libraries() -> list[str]:
    missing = []
    for name in _DEBIAN_PACKAGES:
        try:
            ctypes.CDLL(name)
        except OSError as error:
            # The loader names the file at fault, which may be one that this library needs.
            culprit = next((each for each in _DEBIAN_PACKAGES if each in str(error)), name)
            missing.append(culprit)
    return list(dict.fromkeys(missing))
