"""Small changes to the chosen plan. Each is a run, which the drivers get once the planner sends it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from django.db import transaction
from django.db.models import Q

from routing.engine.errors import InputError
from routing.models import CustomerList, Run
from routing.services.day.moves import Meeting, Move, moved, with_goods_noted
from routing.services.day.open_work import OpenWork
from routing.services.day.placing import BEST_FEW, Placement, changed_vans, extra_kilometres, newly_broken, placements
from routing.services.day.refusals import PlanRefusedError, latest_sending, refusal_of
from routing.services.day.storing import store_as_it_stands
from routing.services.day.taking_stock import open_work
from routing.services.driving.day import chosen_day, planned_day
from routing.services.driving.situation import Situation, situation_of
from routing.services.driving.work import differences, work_of
from routing.services.plans.chosen import is_chosen, lock_list

SMALL_CHANGE = "Small change"
NO_MEETING = Meeting()


@dataclass(frozen=True)
class Proposal:
    run: Run
    changes: dict[str, list[str]]
    """By van, what its driver would be told. Empty until the run is solved."""
    refusal: str
    """Why it can no longer be sent."""


@transaction.atomic
def propose(
    customer_list: CustomerList, moves: Sequence[Move], meeting: Meeting = NO_MEETING, on: Run | None = None
) -> Run:
    """The chosen plan, or the proposal that this builds `on`, with the moves and with the list as it stands.

    No other stop changes its van or its turn. Moving a failed stop tries it again. A stop that is to go to the best van
    and fits on none stays where it is, but one that is given a van is refused if it breaks a rule there.
    """
    lock_list(customer_list.pk)
    work = _work_for(customer_list, moves, on)
    if not work.road and not work.whole.fleet.vehicles:
        # The one van of a day without limits serves everyone.
        named = {move.stop for move in moves}
        moves = [*moves, *(Move(key) for key in work.customers if key not in work.van_of and key not in named)]
    in_play, before = [move.stop for move in moves], work
    for move in moves:
        work = with_goods_noted(work, move)
        work = moved(work, move, move.van, meeting, in_play) if move.van else _on_best_van(work, move, meeting, in_play)
    pairs = [(before.evaluated(van, in_play), work.evaluated(van, in_play)) for van in changed_vans(before, work)]
    if broken := [text for old, new in pairs for text in newly_broken(old, new)]:
        raise InputError(" ".join(["That change would break a rule.", *broken]))
    run = store_as_it_stands(work, SMALL_CHANGE)
    if on and on.name == SMALL_CHANGE and not on.sendings.exists():
        discard(on)
    return run


def best_places(
    customer_list: CustomerList, move: Move, meeting: Meeting = NO_MEETING, on: Run | None = None
) -> list[Placement]:
    """The best few vans for a stop. If it fits on none, the nearest misses."""
    work = with_goods_noted(_work_for(customer_list, [move], on), move)
    found = placements(work, move, replace(meeting, where=meeting.where or "van"), [move.stop])
    best = ([each for each in found if not each.broken] or found)[:BEST_FEW]
    return [replace(each, extra_km=extra_kilometres(work, each.work, [move.stop])) for each in best]


def proposal_of(customer_list: CustomerList, chosen: Run) -> Run | None:
    """The latest change to the chosen plan that waits to be sent. It may not be solved yet."""
    from_an_earlier_release = Q(origin__changes_sending=None, origin__replan__date=customer_list.date, pk__gt=chosen.pk)
    waiting = Q(origin__changes_sending=latest_sending(customer_list.pk)) | from_an_earlier_release
    return customer_list.runs.filter(waiting, sendings=None).select_related("job", "scenario").first()


def review(run: Run) -> Proposal:
    """Who would get what, were the run sent now."""
    day, chosen = planned_day(run), chosen_day(run.customer_list)
    if not run.solved or chosen is None:
        return Proposal(run, {}, "")
    now = situation_of(day.customer_list, chosen)
    then = replace(now, day=day)
    vans = dict.fromkeys(each.van.id for situation in (now, then) for each in situation.rounds)
    changes = {van: list(differences(work_of(now, van), work_of(then, van), then)) for van in vans}
    return Proposal(run, {van: lines for van, lines in changes.items() if lines}, refusal_of(run))


@transaction.atomic
def discard(run: Run) -> None:
    lock_list(run.customer_list_id)
    if run.sendings.exists() or is_chosen(run):
        raise InputError("That plan has been sent to the drivers, so it stays in the list's history.")
    scenario, replan = run.scenario, planned_day(run).replan
    run.delete()
    # The rest of a day is another at each moment, so nothing would use it again.
    if replan and not scenario.runs.exists():
        scenario.delete()
        replan.delete()


def stops_to_hand_over(situation: Situation, van: str) -> list[str]:
    """Those that a van was to serve and has not, as it would have served them."""
    planned, carriers = situation.day.arrivals(van), situation.goods.carriers
    stops = dict.fromkeys([*planned, *(key for key in carriers if carriers[key] == van)])
    left = {place.id for place in situation.on_no_van} | {visit.place.id for visit in situation.round_of(van).ahead}
    return [key for key in stops if key in left and key in situation.day.wanted]


def _work_for(customer_list: CustomerList, moves: Sequence[Move], on: Run | None) -> OpenWork:
    if on and (on.customer_list_id != customer_list.pk or not on.solved):
        raise InputError(f"The run {on.name} is no plan of {customer_list} to build on.")
    if on and (refusal := refusal_of(on, list_may_differ=True)):
        raise PlanRefusedError(refusal)
    if (day := planned_day(on) if on else chosen_day(customer_list)) is None:
        raise InputError(f"The list {customer_list} has no plan to change yet. Plan it first.")
    situation, stops = situation_of(day.customer_list, day), [move.stop for move in moves]
    failed = _in_state(situation, "failed") & day.wanted.keys()
    work = open_work(situation, retry=[key for key in stops if key in failed], loose=stops)
    for move in moves:
        _check(work, move, _in_state(situation, "done", "arrived"))
    return work


def _in_state(situation: Situation, *states: str) -> set[str]:
    visits = (visit for each in situation.rounds for visit in each.visits)
    return {visit.place.id for visit in visits if visit.state in states and not visit.retried}


def _check(work: OpenWork, move: Move, reached: Collection[str]) -> None:
    day = work.situation.day
    if move.stop in reached and move.stop in day.places:
        raise PlanRefusedError(f"A driver has been to {day.places[move.stop].label}, so it cannot be moved.")
    if move.stop not in work.customers:
        raise InputError(f"{move.stop} is not a customer that this day asks for.")
    if move.van and move.van not in work.vans:
        why = "is out of service" if move.van in day.out else "has finished, or is not a van of this day"
        raise InputError(f"{move.van} {why}, so it takes no stops.")
    if move.before is not None and not move.van:
        raise InputError("Name the van whose stop it is to come before.")


def _on_best_van(work: OpenWork, move: Move, meeting: Meeting, in_play: Collection[str]) -> OpenWork:
    best = placements(work, move, meeting, in_play)[0]
    if not best.broken:
        return best.work
    reason = f"it fits on no van as they stand: {best.broken[0].rstrip('.')}"
    return replace(work, reasons={**work.reasons, move.stop: reason})
