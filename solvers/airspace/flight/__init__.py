"""The flight model: an aircraft's position over time, from its tracks and its clearances.

`course` lays a track out on the map, `path` joins its corners with turns, and `motion` adds speeds
and times. `progress` changes the flight along one track, and `flight` joins the tracks and the
hold.
"""
