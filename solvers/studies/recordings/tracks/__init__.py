"""Finding airports, runways and landings in position reports, with no airport database.

Each aircraft's reports go through `cleaning`, and `descents` picks the places where it came lowest.
Straight descents that lie on one line make one of the `finals`, and finals that lie together make
one of the `airports`. `landings` carries each flight along its final to one place for that runway.
"""
