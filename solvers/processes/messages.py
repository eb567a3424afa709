"""The messages between a worker process and its parent: pickles, each after its length."""

import dataclasses
import io
import pickle
from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import IO, Any, NamedTuple

import cloudpickle

_LENGTH_BYTES = 8


class CallRequest(NamedTuple):
    """The parent's request to run `function(*arguments, stop, report)`."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]


STOP = "stop"
"""The parent's request to end the running call early."""


class Reply(Enum):
    """What a message from the worker holds. Each message is a pair of this and a value."""

    PROGRESS = auto()
    ANSWER = auto()
    ERROR = auto()
    LOG_RECORD = auto()


def encode(message: object, shared: Sequence[object] = ()) -> bytes:
    """Pickle a message. Objects in `shared`, which the reader has too, go by reference."""
    packet = io.BytesIO()
    _Pickler(packet, shared).dump(message)
    return packet.getvalue()


def decode(packet: bytes, shared: Sequence[object] = ()) -> Any:
    """Unpickle a message, with this process's own objects in `shared` for its references."""
    return _Unpickler(packet, shared).load()


def write_packet(stream: IO[bytes], packet: bytes) -> None:
    """Send one encoded message. Raises `OSError` if the other process has gone."""
    stream.write(len(packet).to_bytes(_LENGTH_BYTES) + packet)
    stream.flush()


def read_packet(stream: IO[bytes]) -> bytes:
    """Wait for the next encoded message. The result is empty once the other process has gone."""
    length = int.from_bytes(stream.read(_LENGTH_BYTES))
    packet = stream.read(length)
    return packet if len(packet) == length else b""


# cloudpickle can send a class that a user's script defines, such as a criterion of their own.
class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, stream: IO[bytes], shared: Sequence[object]) -> None:
        super().__init__(stream)
        self._shared_index = {id(value): index for index, value in enumerate(shared)}

    def persistent_id(self, value: object) -> int | None:
        return self._shared_index.get(id(value))

    def reducer_override(self, value: Any) -> Any:
        # Another thread may add a cached property to an object while it is being pickled, so its
        # attributes are copied first.
        is_dataclass = dataclasses.is_dataclass(type(value)) and hasattr(value, "__dict__")
        if is_dataclass and "__reduce__" not in vars(type(value)):
            return object.__new__, (type(value),), dict(value.__getstate__() or {})
        return super().reducer_override(value)


class _Unpickler(pickle.Unpickler):
    def __init__(self, packet: bytes, shared: Sequence[object]) -> None:
        super().__init__(io.BytesIO(packet))
        self._shared = shared

    def persistent_load(self, index: int) -> object:
        return self._shared[index]
