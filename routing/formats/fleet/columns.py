"""Which field each column of a vehicles file holds."""

import re
from collections.abc import Sequence

from routing.formats.amounts import amount_named, kind_in
from routing.formats.findings import Choice, Finding, quoted
from routing.formats.headings import Meaning, Vocabulary, chosen, heading_key, heading_words
from routing.formats.kinds import SPEEDS, TABLE, looks_like
from routing.formats.lists.evidence import bears_out
from routing.formats.lists.vocabulary import PLACES, SKILLS
from routing.formats.options import ReadOptions
from routing.formats.preview import EXTRA
from routing.formats.text import is_dash

VEHICLE_FIELDS = {
    "id": "Id",
    "count": "How many alike",
    "capacity": "Capacity",
    "shift_start": "Shift start",
    "latest_start": "Latest start",
    "shift_end": "Shift end",
    "shift": "Shift (start-end)",
    "max_minutes": "Longest working time",
    "start": "Starts at",
    "end": "Ends at",
    "break_minutes": "Break length",
    "break_start": "Earliest break",
    "break_end": "Latest break",
    "break_window": "Break begins (earliest-latest)",
    "skills": "Skills",
    "fixed_minutes": "Fixed cost (minutes)",
    EXTRA: "Not used",
}
"""What a column of a vehicles file can be, with its label."""

_HEADINGS = {
    "id": """id, vehicle id, van id, truck id, vehicle code, vehicle, van, truck, vehicle name, vehicle number,
        vehicle no, vehiculo id, id vehiculo, vehiculo, vehicule, id vehicule, reference vehicule, fahrzeug,
        fahrzeug id, fahrzeugname, veicolo, external id, reference, code, name, nom, nombre, nome, bezeichnung,
        registration, licence plate, license plate, plate, kennzeichen, immatriculation, matricula, placa, targa,
        driver, driver name, driver id, fahrer, chauffeur, conductor, voertuig, kenteken, veiculo,
        vehicle type?, type?""",
    "count": """count, number vehicles, number vans, vehicle count, how many, anzahl, anzahl fahrzeuge,
        aantal, nombre vehicules, numero vehiculos,
        quantity?, qty?, quantite?, cantidad?, quantita?, vans?, vehicles?""",
    "capacity": "capacity, charge utile",
    "shift": "shift?, working hours?, hours?, time window?, horaires?, arbeitszeit?, schicht?, horario?, turno?",
    "break_window": "break window?, break time?, lunch?, pausenzeit?",
    "shift_start": """shift start, shift from, shift start time, start time, start work at, work start, working from,
        earliest start, earliest departure, available from, time window start, time window from, window start,
        tw start, hora inicio, inicio turno, horaire debut, heure debut, heure depart, schichtbeginn, arbeitsbeginn,
        startzeit, arbeitszeit von, ora inizio, inizio turno, starttijd, begintijd,
        departure?, from?, von?, debut?, inicio?""",
    "latest_start": "latest start, latest start time, latest departure, start by, spatester start, depart au plus tard",
    "shift_end": """shift end, shift to, shift end time, end time, finish time, finish work by, work end, working to,
        latest end, latest return, available to, available until, time window end, time window to, window end, tw end,
        hora fin, fin turno, horaire fin, heure fin, heure retour, schichtende, arbeitsende, endzeit, arbeitszeit bis,
        ora fine, fine turno, eindtijd, hora fim, to?, until?, bis?, fin?""",
    "max_minutes": """max minutes, max hours, max duration, maximum duration, max time, max working time, max work time,
        maximum working time, max working hours, max route duration, max route time, max tour duration, shift length,
        duree max, duree maximale, max dauer, maximale arbeitszeit, max arbeitszeit, duracion maxima, durata massima""",
    "start": """start, start location, start site, start id, start depot, start place, start address, starts at,
        reference site depart, site depart, depart, startort, origen, partenza, depot""",
    "end": """end, end location, end site, end id, end depot, end place, end address, ends at, finish,
        reference site arrivee, site arrivee, arrivee, zielort, endort, ziel, ende, destino, arrivo""",
    "break_minutes": """break minutes, break, break duration, break length, rest duration, lunch duration, duree repos,
        duree pause, pause, pausendauer, duracion descanso, descanso, durata pausa, pausa""",
    "break_start": """break start, break from, break earliest, earliest break, break window start, rest time start,
        rest start, lunch start, debut repos, horaire debut repos, debut pause, pause von, pausenbeginn,
        inicio descanso, inizio pausa""",
    "break_end": """break end, break to, break latest, latest break, break window end, rest time end, rest end,
        lunch end, fin repos, horaire fin repos, fin pause, pause bis, pausenende, fin descanso, fine pausa""",
    "skills": f"{SKILLS}, specialty names, specialties, equipment, ausstattung",
    "fixed_minutes": "fixed minutes, fixed cost, fixed costs, cout fixe, fixkosten, coste fijo, costo fisso",
}
VEHICLES = Vocabulary(_HEADINGS, bool)

_OF_A_VEHICLE = {"vehicle", "van", "truck", "driver", "vehicule", "vehiculo", "fahrzeug", "veicolo"}
# EarliestStartTime is Earliest start, MaxTotalTime is Max time, and StartDepotName is Start depot.
_SPARE_WORDS = ("total", "name", "id", "code", "time")
_OF_NO_USE = re.compile("phone|telef|mobile|handy|year|baujahr|annee")
_OF_A_RULE = re.compile("start|depart|depot|home|skill|feature|types|^end")
_AVAILABILITY = re.compile("availab|enabled|activ|aktiv|status|disponib|verfugbar")
_LAST = 1000


def assign_fields(
    headings: Sequence[str], columns: Sequence[Sequence[str]], options: ReadOptions
) -> tuple[list[str], list[Finding]]:
    picked, findings = chosen(headings, options.columns), VEHICLES.check(headings, options.columns)
    values = [[cell for cell in column if not is_dash(cell)] for column in columns]
    claims = [(False, -1, k, field) for k, field in picked.items() if field in VEHICLE_FIELDS and field != EXTRA]
    for k, heading in enumerate(headings):
        if k not in picked and (meaning := _meaning(heading, values[k])):
            claims.append((not values[k], meaning.rank, k, meaning.field))
    fields = [EXTRA] * len(headings)
    holders: dict[tuple[str, str], int] = {}
    for *_, k, field in sorted(claims):
        if holders.setdefault((field, kind_in(headings[k]) if field == "capacity" else ""), k) == k:
            fields[k] = field
    if not picked and (kind := _other_kind(headings, fields)):
        return fields, [Finding(f"The file looks like {kind}, not like vehicles.", option="columns")]
    if not holders:
        message = "No column gives a van's id, capacity or shift. The first row should hold headings."
        findings.append(Finding(message, option="columns"))
    for k, heading in enumerate(headings):
        if fields[k] == EXTRA and k not in picked and holders:
            findings += _overlooked(heading, values[k], fields)
    return fields, findings


def _meaning(heading: str, values: Sequence[str]) -> Meaning | None:
    words = heading_words(heading)
    shorter = [word for word in words if word not in _OF_A_VEHICLE]
    spellings = [heading, " ".join(shorter)]
    if len(shorter) > 2:
        spellings += [" ".join(word for word in shorter if word != spare) for spare in _SPARE_WORDS]
    if not (meaning := next(filter(None, map(VEHICLES.meaning, spellings)), None)):
        amount = amount_named(heading)
        # A gross weight includes the van's own.
        is_cargo = bears_out("load", values) and {"gross", "brut", "brutto", "gesamtgewicht"}.isdisjoint(words)
        if amount and (amount.role == "capacity" or is_cargo):
            return Meaning("capacity", _LAST + (amount.role != "capacity"), weak=False)
        return None
    # Start and End are as often the shift as the places.
    if meaning.field in ("start", "end") and _are_clock_times(values):
        return Meaning(f"shift_{meaning.field}", _LAST, weak=False)
    like = {"id": "id", "count": "load", "shift": "window", "break_window": "window"}.get(meaning.field, "window_start")
    return meaning if not meaning.weak or bears_out(like, values) else None


def _are_clock_times(values: Sequence[str]) -> bool:
    return bears_out("window_start", [cell if re.search(r"(?i)\d ?[:hap]", cell) else "" for cell in values])


def _other_kind(headings: Sequence[str], fields: Sequence[str]) -> str | None:
    words = {word for heading in headings for word in heading_words(heading)}
    kind = looks_like(headings)
    if kind in (TABLE, SPEEDS) and not {"id", "capacity", "shift_start"} & set(fields):
        return kind
    of_vans = words & (_OF_A_VEHICLE | {"shift", "count"}) or any(
        (amount := amount_named(heading)) and amount.role == "capacity" for heading in headings
    )
    of_places = PLACES.named(headings, {}) & {"lat", "lat_lon", "lon_lat", "address", "service_minutes"}
    return "a customer list" if of_places and not of_vans else None


def _overlooked(heading: str, values: Sequence[str], fields: Sequence[str]) -> list[Finding]:
    """A figure or a time is likely to be a limit that the planner counts on."""
    if not values or _OF_NO_USE.search(key := heading_key(heading)):
        return []
    if bears_out("window", values):
        likely = ["shift", "break_window"]
    elif _are_clock_times(values):
        likely = ["shift_start", "shift_end", "latest_start", "break_start", "break_end"]
    elif bears_out("load", values) or bears_out("lat", values):
        likely = ["capacity", "count", "max_minutes", "break_minutes"]
    elif _OF_A_RULE.search(key):
        likely = ["start", "end", "skills"]
    elif _AVAILABILITY.search(key) and len(set(values)) > 1:
        likely = []
    else:
        return []
    likely = [field for field in likely if field == "capacity" or field not in fields]
    answers = tuple(Choice(VEHICLE_FIELDS[field], "columns", {heading: field}) for field in [*likely, EXTRA])
    message = f"The plan takes no account of this column, which holds {quoted(values[0])}."
    return [Finding(message, None, heading, "warning", "columns", answers)]
