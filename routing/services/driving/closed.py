"""When a day is closed. It follows from the clock, so no job has to run for it."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils import timezone

from routing.engine.model.clock import DAY
from routing.models import Closing, CustomerList, Sending
from routing.models.driving import moment_of
from routing.services.driving.history import sendings_of

QUIET = datetime.timedelta(hours=3)


@dataclass(frozen=True)
class DayEnd:
    at: datetime.datetime
    """When the day ended, or will if nothing more happens."""
    by_hand: bool
    driven: bool

    @property
    def passed(self) -> bool:
        return self.by_hand or timezone.now() >= self.at

    @property
    def closed(self) -> bool:
        """A list that nobody drove stays open for planning, however old it is."""
        return self.by_hand or (self.driven and self.passed)


def end_of(customer_list: CustomerList) -> DayEnd:
    ticked = customer_list.ticks.filter(date=customer_list.date, undone=False).values_list("at", flat=True)
    return end_after(customer_list, sendings_of(customer_list), list(ticked))


def end_after(customer_list: CustomerList, sendings: Sequence[Sending], ticked: Sequence[datetime.datetime]) -> DayEnd:
    """At midnight, but not within `QUIET` of the plan's finish, a tick or a reopening. `ticked` is oldest first."""
    closing = Closing.objects.filter(customer_list=customer_list.pk, date=customer_list.date).first()
    if closing and not closing.reopened:
        return DayEnd(closing.at, True, bool(ticked))
    finishes = [tour["finish"] or 0.0 for each in sendings[-1:] for tour in each.tours.values()]
    finish = moment_of(customer_list.date, max([customer_list.start, *finishes]))
    at = max(moment_of(customer_list.date, DAY), finish + QUIET, (closing.at if closing else finish) + QUIET)
    for moment in ticked:
        # One that is made after the end does not open the day again.
        if moment < at:
            at = max(at, moment + QUIET)
    return DayEnd(at, False, bool(ticked))


def is_closed(customer_list: CustomerList) -> bool:
    return end_of(customer_list).closed


def is_on_the_road(customer_list: CustomerList) -> bool:
    """From the first tick until it closes."""
    end = end_of(customer_list)
    return end.driven and not end.closed
