"""Studies that need many solves: method comparisons, sweeps, cost landscapes and capacity.

The names exported here are public; the modules below this package are internal. A long study is an
iterator that yields its findings as they grow, so that a caller can show them at once. It takes
`stop`, a function with no arguments, and ends early once that returns true.
"""

from solvers.model.study.approach import FinalApproach
from solvers.model.study.design import Design
from solvers.model.study.operations import OPERATIONS, with_operation
from solvers.model.study.pattern import Pattern
from solvers.model.study.settings import Limits, Measurement, Operation, PeakHour
from solvers.model.study.study import Study
from solvers.studies.capacity.allowance import AllowanceMap, map_allowance
from solvers.studies.capacity.operated.remedies import Remedies, find_remedies
from solvers.studies.capacity.operated.study import OperatedFindings, OperatedStudy
from solvers.studies.capacity.study import CapacityCurve, CapacityStudy
from solvers.studies.comparison import compare_methods, excess
from solvers.studies.landscape.minima import Minimum, local_minima
from solvers.studies.landscape.pair import tightest_pair
from solvers.studies.landscape.surface import Landscape
from solvers.studies.slot_price import SlotPrices, price_slots
from solvers.studies.sweeps import Axis, Sample, sweep
from solvers.studies.trade_off import non_dominated
from solvers.studies.trials.flows import race_flows
from solvers.studies.trials.starts import descend_from_many, distinct_minima
from solvers.traffic.source import TrafficSource

__all__ = [
    "OPERATIONS",
    "AllowanceMap",
    "Axis",
    "CapacityCurve",
    "CapacityStudy",
    "Design",
    "FinalApproach",
    "Landscape",
    "Limits",
    "Measurement",
    "Minimum",
    "OperatedFindings",
    "OperatedStudy",
    "Operation",
    "Pattern",
    "PeakHour",
    "Remedies",
    "Sample",
    "SlotPrices",
    "Study",
    "TrafficSource",
    "compare_methods",
    "descend_from_many",
    "distinct_minima",
    "excess",
    "find_remedies",
    "local_minima",
    "map_allowance",
    "non_dominated",
    "price_slots",
    "race_flows",
    "sweep",
    "tightest_pair",
    "with_operation",
]
