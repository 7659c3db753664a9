"""A day's outcomes with their proof and what followed, for the page, the API and the files."""

from collections.abc import Callable
from dataclasses import dataclass

from django.utils.text import slugify

from routing.engine.errors import InputError
from routing.engine.model.clock import clock_with_day
from routing.formats.exports import EXPORTS
from routing.formats.exports.outcomes import OutcomeRow, export_outcomes
from routing.formats.results.wording import windows_text
from routing.models import CarryOver, CustomerList, Run, Traffic
from routing.services.driving.proofs import ProofSummary, proofs_of
from routing.services.outcomes.carrying import decisions_of, has_lapsed
from routing.services.outcomes.results import DayRecord, Outcome, record_of
from routing.services.outcomes.tallies import Tally, tally_of
from routing.services.plans.downloads import Download

KINDS = ("csv", "xlsx")
_NO_PROOF = ProofSummary("", "", [])


@dataclass(frozen=True)
class Line:
    outcome: Outcome
    proof: ProofSummary | None
    decision: CarryOver | None
    waits: bool
    """It is left over from a closed day, and can be offered."""
    lapsed: bool

    @property
    def carried_over(self) -> str:
        """`waiting`, `lapsed`, `taken`, `declined`, `removed` from the list that took it, or empty."""
        if self.decision is None:
            return "waiting" if self.waits else "lapsed" if self.lapsed else ""
        return "declined" if self.decision.target is None else "taken" if self.decision.is_listed else "removed"

    @property
    def proof_note(self) -> str:
        proof = self.proof or _NO_PROOF
        notes = [
            f"{proof.awaited} still on the phone" if proof.awaited else "",
            f"{proof.refused} could not be read" if proof.refused else "",
            "deleted when its time was up" if proof.erased else "",
        ]
        return ", ".join(filter(None, notes))


@dataclass(frozen=True)
class Report:
    record: DayRecord
    tally: Tally
    lines: list[Line]
    traffic: Traffic | None
    """Behind the planned times, unless that plan has been deleted."""


def report_of(customer_list: CustomerList) -> Report:
    record = record_of(customer_list)
    tally, proofs, decisions = tally_of(record), proofs_of(customer_list), decisions_of(customer_list)
    left_over = set(tally.left_over if record.end.closed else ())
    waiting, lapsed = (set(), left_over) if left_over and has_lapsed(customer_list) else (left_over, set())
    lines = [
        Line(each, proofs.get(each.tick.pk) if each.tick else None, decisions.get(key), key in waiting, key in lapsed)
        for each in record.outcomes
        for key in [each.place.id]
    ]
    first = Run.objects.filter(pk=(record.first_plan and record.first_plan.run_id) or 0)
    return Report(record, tally, lines, Traffic.objects.filter(pk__in=first.values("scenario__traffic")).first())


def outcomes_download(customer_list: CustomerList, kind: str, absolute: Callable[[str], str]) -> Download:
    """`absolute` makes the path of an image a link that works from a spreadsheet."""
    report = report_of(customer_list)
    if not report.lines:
        raise InputError(f"The list {customer_list} has no plan yet, and so no outcomes.")
    rows = [_row(report, line, absolute) for line in report.lines]
    filename = f"{slugify(customer_list.name)[:80] or 'day'}-{customer_list.date}-outcomes.{kind}"
    return Download(export_outcomes(kind, rows), filename, EXPORTS[kind])


def _row(report: Report, line: Line, absolute: Callable[[str], str]) -> OutcomeRow:
    outcome, place, proof = line.outcome, line.outcome.place, line.proof or _NO_PROOF
    target = line.decision.target if line.decision and line.carried_over == "taken" else None
    return OutcomeRow(
        date=report.record.customer_list.date.isoformat(),
        id=place.id,
        name=place.name,
        address=place.address,
        result=outcome.result.value,
        note=outcome.note,
        vehicle=outcome.vehicle,
        planned_vehicle=outcome.planned_vehicle,
        window=windows_text(place.window_start, place.window_end, place.window2_start, place.window2_end),
        planned=_time(outcome.planned),
        arrived=_time(outcome.arrived),
        ended=_time(outcome.ended),
        late_minutes=None if outcome.late is None else round(outcome.late, 1),
        ticked_by="" if outcome.tick is None else "planner" if outcome.tick.by_planner else "driver",
        ticked_in_one_go="yes" if outcome.in_one_go else "",
        failed_tries=outcome.failures,
        carried_over=f"to {target.name}, {target.date}" if target else line.carried_over,
        received_by=proof.name,
        signature=proof.signature_url and absolute(proof.signature_url),
        photos=" ".join(map(absolute, proof.photo_urls)),
        proof_note=line.proof_note,
        travel_times=report.traffic.label if report.traffic else "",
        extra=place.extra,
    )


def _time(minutes: float | None) -> str:
    return "" if minutes is None else clock_with_day(minutes)
