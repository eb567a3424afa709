"""The texts of the read-outs and tooltips that describe an aircraft."""

from merge_gui.views.traffic.display import Display
from merge_gui.views.traffic.schedule import DrawnSchedule
from merge_gui.wording import clearances_to
from solvers import Scenario
from solvers.model.clock import format_duration
from solvers.model.path_advice import advise_along, schedule_advice


def describe_aircraft(display: Display, index: int) -> str:
    """Return an aircraft's tooltip: all that is known about it, one fact on each line."""
    scenario = display.scenario
    assigned = display.assigned
    aircraft = scenario.aircraft[index]
    clock = scenario.clock
    route = aircraft.route and f"route {aircraft.route}"
    wake = aircraft.wake and f"wake {aircraft.wake}"
    window = f"{clock(scenario.earliest[index])} to {clock(scenario.latest[index])}"
    lines = [
        " · ".join(filter(None, (aircraft.id, aircraft.type, wake, route))),
        f"Nominal {clock(aircraft.nominal)}, window {window}",
    ]
    for schedule in (assigned, *display.overlays):
        if schedule.present[index]:
            stale_note = " (out of date)" if schedule.stale else ""
            time = int(schedule.seconds[index])
            passes = schedule.passes_of(index)
            advice = schedule_advice(scenario, index, time, passes)
            lines.append(f"{schedule.label}{stale_note} {clock(time)}: {advice}")
            if passes:
                lines.append(" → ".join(f"{name} {clock(at)}" for name, at in passes.items()))
    if aircraft.recorded is not None:
        lines.append(f"Recorded landing {clock(aircraft.recorded)}")
    if display.plan is not None:
        lines += clearances_to(display.plan, aircraft.id)
    if aircraft.final is not None:
        lines.append(f"Fixed to {aircraft.final}")
    if aircraft.id in display.priority:
        lines.append("Priority flight: its delay costs more")
    if aircraft.pinned is not None:
        lines.append(f"Pinned at {clock(aircraft.pinned)}")
    if aircraft.id in display.frozen:
        lines.append("Frozen: its time can no longer change")
    if fault := describe_fault(display, index):
        lines.append(fault)
    return "\n".join(lines)


def describe_fault(display: Display, index: int) -> str:
    """Return why an aircraft is marked as in conflict, or "" if it is not."""
    if display.mark_conflicts and index in display.assigned.faults:
        return display.assigned.faults[index]
    if display.scenario.ids[index] in display.at_fault:
        return "It is one of the aircraft that cannot all fit"
    if display.plan is not None and display.mark_conflicts:
        return "\n".join(display.plan.findings_of(display.scenario.ids[index]))
    return ""


def describe_spacing(schedule: DrawnSchedule, index: int, *, with_need: bool) -> str:
    """Say how far an aircraft is behind its leader and, if `with_need`, how far it must be."""
    scenario = schedule.scenario
    final = schedule.final_of(index)
    passing = schedule.at(final or None).passing.tolist()
    if index not in passing[1:]:
        return ""
    leader = passing[passing.index(index) - 1]
    text = f"{schedule.seconds[index] - schedule.seconds[leader]} s behind {scenario.ids[leader]}"
    return f"{text}, needs {scenario.tau(leader, index, final or None)} s" if with_need else text


def delay_breakdown(schedule: DrawnSchedule, index: int) -> list[str]:
    """List where a deviation arises, such as `+2:00 to ALPHA`. Empty for a single plain stage."""
    stages = advise_along(schedule.scenario, index, schedule.passes_of(index))
    if not stages or (len(stages) == 1 and not stages[0].longer):
        return []
    parts = [(stages[0].longer, "branch")]
    parts += [(sum(step.seconds for step in each.steps), f"to {each.point}") for each in stages]
    return [f"{format_deviation(seconds)} {where}" for seconds, where in parts if seconds]


def point_title(scenario: Scenario, point: str | None) -> str:
    """Return the title of a point, such as `At ALPHA`. None stands for the final points."""
    finals = scenario.finals
    return f"At {point or (finals[0] if len(finals) == 1 else 'final points')}"


def format_deviation(seconds: int) -> str:
    """Format time to lose as `+1:40`, and time to gain as `−0:20`."""
    return format_duration(seconds, signed=True)
