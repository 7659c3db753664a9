"""A draft list or sites file as it would be saved, with everything that is wrong with it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from routing.engine.errors import InputError
from routing.engine.methods import check_size
from routing.engine.model.clock import clock
from routing.engine.model.geometry import metres_between
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.problem import Problem, customer_indices
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.lateness import out_of_reach
from routing.formats.fields.field import as_columns
from routing.formats.fields.places import OF_PLACE
from routing.formats.findings import Answer, Finding
from routing.formats.lists.entry import NO_ROW
from routing.formats.lists.preview import Preview
from routing.formats.lists.reading import preview_places
from routing.formats.lists.service import has_service_column
from routing.formats.lists.windows import first_shift
from routing.formats.options import ReadOptions
from routing.formats.vehicles.terminals import at_position
from routing.models import City, Profile, Site, Traffic, Upload
from routing.services.cities.address_finding import CityFinder
from routing.services.cities.vehicles import vehicles_of
from routing.services.drafts import LIST
from routing.services.lists.corrections import with_corrections_noted
from routing.services.lists.details import foreseen_trouble
from routing.services.lists.guesses import marked, unmarked
from routing.services.profiles.sources import source_for
from routing.services.profiles.versions import profile_on, ready_traffic
from routing.traffic.estimate import EstimateSource

ANOTHER_CITY_KM = 100
USUAL_START = 8 * 60
START = "start"
"""The option of a choice that changes the list's start, and not how its file is read."""
NO_DEPOT = Finding(
    "Neither the list nor its city has a depot. Give its address, its position, or the id of its row.", option="depot"
)


@dataclass(frozen=True)
class Review:
    draft: Upload
    options: ReadOptions
    preview: Preview
    depot: Place | None
    """The file's, else the one that the planner placed, else the city's, else where the first van starts."""
    profile: Profile | None
    findings: list[Finding]
    unasked: list[str] = field(default_factory=list)
    """The addresses that the install's own geocoder might still find."""
    vans: Sequence[Vehicle] = ()

    @property
    def customers(self) -> list[Place]:
        return [place for place in self.preview.places if place.id != DEPOT]

    @property
    def customer_count(self) -> int:
        return len(customer_indices([Place(DEPOT), *self.customers], self.vans))

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def left_out(self) -> list[Finding]:
        return [Finding("Left out, as you chose.", row, severity="warning") for row in self.options.leave_out_rows]

    @property
    def about_the_file(self) -> list[Finding]:
        """The warnings that hold whatever profile the list is planned with."""
        return [*self.preview.warnings, *self.left_out]

    @property
    def positionless(self) -> list[int]:
        """The rows of the customers that need a position and have none."""
        wanting = {finding.row for finding in self.findings if finding.option == "coordinates"}
        places = zip(self.preview.rows, self.preview.places, strict=True)
        return [row for row, place in places if row in wanting and not place.located and place.id != DEPOT]

    @property
    def asks_for_service(self) -> bool:
        """Also once it is answered, so that it can be changed."""
        if self.draft.purpose != LIST or has_service_column(column.field for column in self.preview.columns):
            return False
        lacking = any(not (place.service_minutes or place.is_end) for place in self.customers)
        return lacking or bool(self.draft.details.get("service_minutes"))

    @property
    def asks_for_depot(self) -> bool:
        """Also once it is placed, so that it can be moved."""
        lacking = self.depot is None and bool(self.preview.places)
        return lacking or "depot" in self.draft.details or NO_ROW in self.preview.rows


def review(draft: Upload) -> Review:
    city, for_list = draft.city, draft.purpose == LIST
    options = ReadOptions.from_json(draft.options)
    known = city.places() if city else []
    point, address = draft.details.get("depot"), draft.details.get("depot_address", "")
    placed = Place(DEPOT, address=address, lat=point[0], lon=point[1]) if point else None
    profile = _profile_of(draft)
    finder = CityFinder(city, profile)
    vans = vehicles_of(city) if city and for_list else []
    preview = preview_places(
        draft.content(),
        draft.filename,
        replace(options, columns=(city.column_choices if city else {}) | options.columns),
        known,
        _first_shift_of(draft) if for_list else None,
        centre=centre_of([placed]) if placed else None,
        fleet=bool(vans),
        vans=vans,
        finder=finder if finder.available else None,
        usual_service=draft.details.get("service_minutes") or 0.0,
    )
    preview = replace(preview, places=_with_guesses_marked(preview, options, known))
    if corrections := draft.details.get("corrected"):
        # An answer that was undone takes its correction with it.
        kept = {str(row): corrections[str(row)] for row in options.coordinates if str(row) in corrections}
        preview = replace(preview, places=with_corrections_noted(preview.places, preview.rows, kept))
    depots = [place for place in (*preview.places[:1], placed, *known[:1]) if place and place.id == DEPOT]
    if placed and not depots[0].located:
        depots[0] = replace(depots[0], lat=placed.lat, lon=placed.lon)
    depot = depots[0] if depots else _at_first_start(vans, [*preview.places, *known])
    found = Review(draft, options, preview, depot, profile, list(preview.findings), finder.unasked, vans)
    if placed and depots[0] is not placed and (depots[0].lat, depots[0].lon) != (placed.lat, placed.lon):
        found.findings.append(Finding("The file has a depot, which is used instead of yours.", severity="warning"))
    found.findings.extend(found.left_out)
    if for_list and preview.places:
        found.findings.extend(_planning_trouble(found) + _depot_closed(found))
    if not for_list:
        message = "This belongs to a day, so sites do not keep it. Give it in each list."
        daily = as_columns(field for field in OF_PLACE if field.daily)
        found.findings.extend(
            Finding(message, None, each.heading, "warning")
            for each in preview.columns
            if each.field in daily and each.samples
        )
    found.findings.sort(key=lambda finding: (finding.severity != "error", finding.row or 0))
    return found


def _at_first_start(vans: Sequence[Vehicle], places: Sequence[Place]) -> Place | None:
    """Every city has a depot. If no van would ever go there, the planner need not be asked where it is."""
    if not vans or any(DEPOT in (van.start, van.end) for van in vans):
        return None
    start = next((place for place in places if place.id == vans[0].start), None) or at_position(vans[0].start)
    return Place(DEPOT, start.name, start.address, start.lat, start.lon) if start and start.located else None


def _with_guesses_marked(preview: Preview, options: ReadOptions, known: Sequence[Place]) -> list[Place]:
    """A row takes over its site's notes, but a guess among them holds only for the site's own position."""
    guessed = {(site.guess, site.lat, site.lon) for site in known if site.guess}
    notes = {note for note, _, _ in guessed}
    places = []
    for row, place in zip(preview.rows, preview.places, strict=True):
        if place.id in preview.pickup_ends:
            places.append(place)
            continue
        note = place.guess
        moved = row in options.coordinates or (note in notes and (note, place.lat, place.lon) not in guessed)
        match = preview.matches.get(row)
        places.append(marked(place, match) if match else unmarked(place) if moved else place)
    return places


def start_of(draft: Upload) -> float:
    return float(draft.details.get("start", draft.city.start if draft.city else USUAL_START))


def _first_shift_of(draft: Upload) -> float:
    """A new list takes all of its city's vans."""
    return first_shift(vehicles_of(draft.city) if draft.city else (), start_of(draft))


def centre_of(places: Sequence[Place]) -> tuple[float, float] | None:
    points = [(place.lat, place.lon) for place in places if place.located]
    if not points:
        return None
    lat, lon = np.median(np.array(points, np.float64), axis=0)
    return float(lat), float(lon)


def km_from_city(found: Review) -> float | None:
    """How far the list lies from its city's depot, if that is too far for it to belong there."""
    if any(finding.option == "swap_coordinates" for finding in found.errors):
        return None
    depot = found.draft.city.depot() if found.draft.city else None
    home, centre = centre_of([depot] if depot else []), centre_of(found.preview.places)
    km = _km(home, centre) if home and centre else 0
    return km if km > ANOTHER_CITY_KM else None


def without_strays(places: Sequence[Place]) -> list[Place]:
    """The located places that lie where most of them do."""
    centre = centre_of(places)
    located = [place for place in places if place.located]
    return [place for place in located if centre and _km(centre, (place.lat, place.lon)) <= ANOTHER_CITY_KM] or located


def city_near(places: Sequence[Place]) -> City | None:
    return next(iter(cities_near(places)), None)


def cities_near(places: Sequence[Place]) -> list[City]:
    """Those whose depot or extract is near the places: the planner's own before the demo's, then the nearest."""
    if (centre := centre_of(places)) is None:
        return []
    depots = Site.objects.filter(key=DEPOT, lat__isnull=False, lon__isnull=False)
    points = list(depots.values_list("city", "lat", "lon"))
    roads = Profile.objects.filter(traffic__kind=Traffic.Kind.ROADS).values_list("city", "traffic__summary")
    for pk, summary in roads:
        south, west, north, east = summary["bounds"]
        points.append((pk, (south + north) / 2, (west + east) / 2))
    km: dict[int, float] = {}
    for pk, lat, lon in points:
        km[pk] = min(km.get(pk, np.inf), _km(centre, (lat, lon)))
    near = City.objects.filter(pk__in=[pk for pk in km if km[pk] <= ANOTHER_CITY_KM])
    return sorted(near, key=lambda city: (city.is_demo, km[city.pk]))


def _km(here: Sequence[float | None], there: Sequence[float | None]) -> float:
    return float(metres_between(np.array(here, np.float64), np.array(there, np.float64))) / 1000


def _profile_of(draft: Upload) -> Profile | None:
    if draft.city is None or draft.purpose != LIST:
        return None
    ready = draft.city.profiles.filter(traffic__isnull=False)
    if chosen := ready.filter(pk=draft.details.get("profile") or 0).first():
        return chosen
    return profile_on(draft.city, date.fromisoformat(draft.details["date"])) if ready.exists() else None


def _planning_trouble(found: Review) -> list[Finding]:
    if found.depot is None:
        return [] if any(finding.option == "depot" for finding in found.errors) else [NO_DEPOT]
    places, city, start = [found.depot, *found.customers], found.draft.city, _first_shift_of(found.draft)
    rows = {place.id: row for place, row in zip(found.preview.places, found.preview.rows, strict=True) if row}
    if not found.depot.located and any(finding.option == "depot" for finding in found.errors):
        return []
    try:
        check_size("search", len(places) - 1)
        if city is None:
            trouble = _trouble_on_an_estimate(places, start)
        elif found.profile is None:
            raise InputError(f"{city.name} has no profile, so the list cannot be planned until you add one.")
        else:
            trouble = foreseen_trouble(city, places, found.profile, start)
    except InputError as error:
        # A row that is in error may be the cause, and it is named already.
        return [] if found.errors else [Finding(str(error), severity="warning")]
    in_error = {finding.row for finding in found.errors if finding.row}
    source = source_for(ready_traffic(found.profile)) if found.profile else EstimateSource()
    unusable = {place.id for place in source.unusable(places)}
    to_place = unusable & {place.id for place in places if not place.located}
    # The reader has named these windows already.
    over = {place.id for place in places if place.window_end is not None and place.window_end < start} - unusable
    return [
        Finding(reason, rows.get(key), severity="warning", option="coordinates" if key in to_place else None)
        for key, reason in trouble.items()
        if rows.get(key) not in in_error and key not in over
    ]


def _depot_closed(found: Review) -> list[Finding]:
    """A city's vans have shifts of their own, which the run checks."""
    opens, start, city = found.depot and found.depot.window_start, start_of(found.draft), found.draft.city
    if not opens or opens <= start or (city and city.vehicles.exists()):
        return []
    message = f"The van leaves at {clock(start)}, but the depot opens at {clock(opens)}."
    return [Finding(message, severity="warning", choices=(Answer(f"Leave at {clock(opens)}", START, opens),))]


def _trouble_on_an_estimate(places: list[Place], start: float) -> dict[str, str]:
    """As `foreseen_trouble`, for a city that does not exist yet."""
    source = EstimateSource()
    trouble = {place.id: place.reason for place in source.unusable(places)}
    day = [places[0], *(place for place in places[1:] if place.window_end is not None and place.located)]
    if len(day) > 1 and DEPOT not in trouble:
        trouble |= out_of_reach(Problem(day, source.travel(day).times, start))
    return trouble
