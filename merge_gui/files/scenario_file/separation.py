"""Reading of a separation in a scenario file."""

from merge_gui.files.errors import FileError
from merge_gui.files.scenario_file.entries import ObjectReader
from solvers import ClassSeparation, PairSeparation, UniformSeparation
from solvers.model.separation import Separation


def read_separation(reader: ObjectReader, entry: object) -> Separation:
    """Build a separation from the JSON object `entry`, noting unknown keys in `reader`.

    Its keys decide whether it is uniform, by class or by pair. Intervals are in seconds. Raises
    `FileError` or `ScenarioError` if it is invalid.
    """
    fields = reader.entries(entry, "the separation", ("seconds", "classes", "pairs"), ())
    if set(fields) == {"pairs"}:
        return PairSeparation(**fields)
    if set(fields) == {"classes", "seconds"}:
        return ClassSeparation(**fields)
    if set(fields) == {"seconds"} and not isinstance(fields["seconds"], list):
        return UniformSeparation(**fields)
    raise FileError(
        "the separation must have one number as 'seconds', "
        "or 'classes' with a matrix as 'seconds', or a matrix as 'pairs'"
    )
