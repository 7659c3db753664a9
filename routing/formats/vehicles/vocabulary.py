"""The headings of vehicles files."""

from routing.formats.columns.headings import Vocabulary
from routing.formats.lists.preview import EXTRA
from routing.formats.lists.vocabulary import SKILLS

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
