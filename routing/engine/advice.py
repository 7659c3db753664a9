"""What a planner could do better on a one-van day."""

from routing.engine.notice import Notice
from routing.engine.problem import Problem
from routing.engine.timing import Tour


def serving_sooner(problem: Problem, tour: Tour) -> Tour:
    """Of equally quick tours, one that serves its customers sooner."""
    return tour


def advice(problem: Problem, tour: Tour) -> list[Notice]:
    return []
