"""Reading of recorded arrivals, which are landing logs or ADS-B tracks, and export of their review.

`sources` unpacks folders and archives, and `layout` tells from a file's first rows what it holds.
`logs` and `tracks` read the two kinds, and `reading` joins them into one recording.

The names exported here are public; the modules below this package are internal.
"""

from merge_gui.files.recordings.exports import save_landing_log
from merge_gui.files.recordings.reading import INVENTED_RECORDING, read_recording
from merge_gui.files.recordings.recognition import recording_kind
from merge_gui.files.recordings.reviewing import review_recording, spacing_assumptions

__all__ = [
    "INVENTED_RECORDING",
    "read_recording",
    "recording_kind",
    "review_recording",
    "save_landing_log",
    "spacing_assumptions",
]
