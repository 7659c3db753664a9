"""The fields of a van."""

from routing.formats.fields.field import Field, Kind
from routing.formats.fields.places import SKILLS

# fmt: off
_SPECIAL = (
    Field("id", Kind.ID, "Id", help="As your files and drivers call it.", headings="""id, vehicle id, van id, truck id,
        vehicle code, vehicle, van, truck, vehicle name, vehicle number, vehicle no, vehiculo id, id vehiculo, vehiculo,
        vehicule, id vehicule, reference vehicule, fahrzeug, fahrzeug id, fahrzeugname, veicolo, external id, reference,
        code, name, nom, nombre, nome, bezeichnung, registration, licence plate, license plate, plate, kennzeichen,
        immatriculation, matricula, placa, targa, driver, driver name, driver id, fahrer, chauffeur, conductor,
        voertuig, kenteken, veiculo, vehicle type?, type?"""),
    Field("count", Kind.COLUMN, "How many alike", headings="""count, number vehicles, number vans, vehicle count,
        how many, anzahl, anzahl fahrzeuge, aantal, nombre vehicules, numero vehiculos, quantity?, qty?, quantite?,
        cantidad?, quantita?, vans?, vehicles?"""),
    Field("capacities", Kind.AMOUNTS, "Capacity", column="capacity", headings="capacity, charge utile"),
    Field("shift_start", Kind.CLOCK, "Shift start", form_label="Shift starts", help="Empty: the list's start.",
        headings="""shift start, shift from, shift start time, start time, start work at, work start, working from,
        earliest start, earliest departure, available from, time window start, time window from, window start, tw start,
        hora inicio, inicio turno, horaire debut, heure debut, heure depart, schichtbeginn, arbeitsbeginn, startzeit,
        arbeitszeit von, ora inizio, inizio turno, starttijd, begintijd, departure?, from?, von?, debut?, inicio?"""),
    Field("latest_start", Kind.CLOCK, "Latest start", help="Up to then, it leaves at its best moment.",
        headings="""latest start, latest start time, latest departure, start by, spatester start,
        depart au plus tard"""),
    Field("shift_end", Kind.CLOCK, "Shift end", form_label="Shift ends", help="It must be done by then.",
        headings="""shift end, shift to, shift end time, end time, finish time, finish work by, work end, working to,
        latest end, latest return, available to, available until, time window end, time window to, window end, tw end,
        hora fin, fin turno, horaire fin, heure fin, heure retour, schichtende, arbeitsende, endzeit, arbeitszeit bis,
        ora fine, fine turno, eindtijd, hora fim, to?, until?, bis?, fin?"""),
    Field("shift", Kind.COLUMN, "Shift (start-end)", fills=("shift_start", "shift_end"), headings="""shift?,
        working hours?, hours?, time window?, horaires?, arbeitszeit?, schicht?, horario?, turno?"""),
    Field("max_minutes", Kind.MINUTES, "Longest working time", form_label="Longest day (minutes)",
        headings="""max minutes, max hours, max duration, maximum duration, max time, max working time, max work time,
        maximum working time, max working hours, max route duration, max route time, max tour duration, shift length,
        duree max, duree maximale, max dauer, maximale arbeitszeit, max arbeitszeit, duracion maxima,
        durata massima"""),
    Field("start", Kind.ID, "Starts at", help="A site's id. Empty: the depot.", headings="""start, start location,
        start site, start id, start depot, start place, start address, starts at, reference site depart, site depart,
        depart, startort, origen, partenza, depot"""),
    Field("end", Kind.ID, "Ends at", help="Or “none”, for its last stop.", headings="""end, end location, end site,
        end id, end depot, end place, end address, ends at, finish, reference site arrivee, site arrivee, arrivee,
        zielort, endort, ziel, ende, destino, arrivo"""),
    Field("break_minutes", Kind.MINUTES, "Break length", form_label="Break (minutes)", headings="""break minutes, break,
        break duration, break length, rest duration, lunch duration, duree repos, duree pause, pause, pausendauer,
        duracion descanso, descanso, durata pausa, pausa"""),
    Field("break_start", Kind.CLOCK, "Earliest break", form_label="Break begins from", headings="""break start,
        break from, break earliest, earliest break, break window start, rest time start, rest start, lunch start,
        debut repos, horaire debut repos, debut pause, pause von, pausenbeginn, inicio descanso, inizio pausa"""),
    Field("break_end", Kind.CLOCK, "Latest break", form_label="Break begins by", headings="""break end, break to,
        break latest, latest break, break window end, rest time end, rest end, lunch end, fin repos, horaire fin repos,
        fin pause, pause bis, pausenende, fin descanso, fine pausa"""),
    Field("break_window", Kind.COLUMN, "Break begins (earliest-latest)", fills=("break_start", "break_end"),
        headings="""break window?, break time?, lunch?, pausenzeit?"""),
    Field("skills", Kind.WORDS, "Skills", help="Such as: fridge; tail lift",
        headings=f"{SKILLS}, specialty names, specialties, equipment, ausstattung"),
    Field("fixed_minutes", Kind.MINUTES, "Fixed cost (minutes)", form_label="Cost of going out (minutes)",
        help="Favours plans with fewer vans.", headings="""fixed minutes, fixed cost, fixed costs, cout fixe, fixkosten,
        coste fijo, costo fisso"""),
    Field("fixed_cost", Kind.NUMBER, "Fixed cost", in_files=False, least=0),
    Field("reloads_at", Kind.ID, "Reloads at", in_files=False, editable=False,
        help="The depot of a van that starts on the road."),
    Field("group", Kind.TEXT, "Group", in_files=False, editable=False,
        help="A customer pinned to this id may go on any van of the group."),
)
"""Pages word each of these in their own way, and exports leave them out. `Vehicle.faults` checks them."""

PLAIN_OF_VEHICLE: tuple[Field, ...] = (
    Field("cost_per_km", Kind.NUMBER, "Cost per km", least=0),
    Field("cost_per_hour", Kind.NUMBER, "Cost per hour", least=0),
    Field("max_km", Kind.NUMBER, "Longest distance (km)", least=0),
    Field("max_stops", Kind.COUNT, "Most stops", least=1),
    Field("reload_minutes", Kind.MINUTES, "Reloading (minutes)", least=0, help="Empty: it does not reload."),
    Field("break_after_minutes", Kind.MINUTES, "Break on any tour over (minutes)", least=0),
)
"""These need nothing but their line here and their attribute of `Vehicle`."""
# fmt: on

DECLARED_FOR_VEHICLE = (*_SPECIAL, *PLAIN_OF_VEHICLE)
OF_VEHICLE = tuple(field for field in DECLARED_FOR_VEHICLE if field.kind is not Kind.COLUMN)
"""One for each attribute of `Vehicle`."""
