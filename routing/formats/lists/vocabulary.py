"""The headings of customer and site lists: ours, other products', then French, German, Spanish and Italian."""

from collections.abc import Collection

from routing.formats.columns.headings import Vocabulary
from routing.formats.lists.preview import IGNORED
from routing.formats.values.amounts import kind_in

SKILLS = """skills, skill, required skills, skills required, vehicle features, features, capabilities,
    competences, fahigkeiten, qualifikationen, habilidades, competenze"""

_HEADINGS = {
    "id": """id, site id, location id, stop id, customer id, order id, client id, delivery id, job id, task id,
        visit id, shipment id, place id, external id, site code, location code, customer code, customer number,
        customer no, account number, order number, order no, order ref, order reference, identifier, identifiant,
        id client, code client, numero client, no client, n client, numero commande, no commande, n commande, kennung,
        kundennummer, kunden nr, kunden id, auftragsnummer, auftrags nr, auftrags id, bestellnummer, identificador,
        id cliente, codigo cliente, numero cliente, id pedido, numero pedido, identificativo, codice cliente, id ordine,
        numero ordine, cust no, reference, ref, code, referenz, referencia, codigo, riferimento, codice,
        site?, stop?, number?, no?, nr?, nummer?, numero?, n?, order?, commande?, auftrag?, pedido?, ordine?""",
    "name": """name, location name, customer name, site name, stop name, client name, company name, business name,
        recipient name, full name, customer, client, company, recipient, nom, nom client, raison sociale, societe,
        destinataire, kundenname, kunde, firma, empfanger, bezeichnung, nombre, nombre cliente, razon social, empresa,
        destinatario, nome, nome cliente, ragione sociale, cliente, contact name, alias, title?,
        label?""",
    "address": """address, full address, delivery address, street address, shipping address, customer address,
        location address, address line 1, address 1, addr, adress, adresse, adresse livraison, anschrift, lieferadresse,
        direccion, direccion entrega, domicilio, indirizzo, indirizzo consegna, street, rue, strasse, calle, via,
        shipping street, shipping address 1, address street, street name, delivery street, strassenname,
        strasse hausnummer, strasse nr, strasse und hausnummer, voie, nom voie, rua, morada, endereco, logradouro,
        straat, straatnaam, adres, osoite, katuosoite, lahiosoite, katu, gatuadress, gata""",
    "lat": """lat, latitude, gps lat, gps latitude, geo lat, location lat, location latitude, stop lat, customer lat,
        customer latitude, delivery latitude, address latitude, breitengrad, geografische breite, geographische breite,
        latitud, latitudine, breite?, y?""",
    "lon": """lon, longitude, lng, long, gps lon, gps lng, gps longitude, geo lon, geo lng, location lon, location lng,
        location longitude, stop lon, customer lon, customer lng, customer longitude, delivery longitude,
        address longitude, langengrad, laengengrad, geografische lange, geographische lange, longitud, longitudine,
        lange?, laenge?, x?""",
    "lat_lon": """lat lon, lat lng, lat long, latitude longitude, coordinates, coords, gps coordinates, coordonnees,
        coordonnees gps, koordinaten, gps koordinaten, coordenadas, coordenadas gps, coordinate, coordinate gps,
        position gps, gps position, gps?, geo?, location?, position?,
        geolocation?, point?, wkt?, geometry?, standort?, ubicacion?, posizione?""",
    "lon_lat": "lon lat, lng lat, long lat, longitude latitude",
    "service_minutes": """service minutes, service time, service duration, duration, time at stop, stop time,
        stop duration, visit duration, time on site, dwell time, unloading time, handling time, delivery duration,
        duree, duree service, temps service, temps arret, duree arret, duree visite, duree livraison, temps sur place,
        dauer, servicezeit, servicedauer, standzeit, haltezeit, stoppzeit, aufenthaltsdauer, aufenthaltszeit,
        verweildauer, entladezeit, duracion, tiempo servicio, duracion servicio, tiempo parada, durata, tempo servizio,
        durata servizio, tempo sosta, durata sosta, service?, servicio?, servizio?, sosta?, dwell?, minutes?, min?,
        unload time, svc time, estimated duration, est duration, temps dechargement, abladezeit, tiempo descarga,
        duracion visita, tempo scarico, minuten?, minutos?, minuti?, seconds?""",
    "service_seconds": "service seconds",
    "service_hours": "service hours?",
    "window_start": """window start, time window from, time window start, window from, window open, window begin,
        tw start, tw from, tw open, time window begin, earliest time, earliest, earliest arrival, earliest arrival time,
        earliest delivery, start time, time from, from time, ready time, open time, opening time, not before,
        deliver after, delivery from, delivery window start, heure debut, debut creneau, creneau debut, debut plage,
        debut fenetre, fenetre debut, au plus tot, heure ouverture, zeitfenster von, zeitfenster start,
        zeitfenster beginn, zeitfenster anfang, zeit von, uhrzeit von, lieferzeit von, fruhestens, fruehestens,
        fruheste zeit, fruheste ankunft, startzeit, hora inicio, inicio ventana, ventana inicio, ventana desde,
        inicio ventana horaria, ventana horaria inicio, hora desde, hora apertura, ora inizio, orario inizio,
        inizio finestra, finestra inizio, inizio fascia, inizio fascia oraria, orario apertura, dalle ore, start?,
        from?, open?, opens?, after?, begin?, debut?, de?, ouverture?, von?, ab?, beginn?, desde?, inicio?, apertura?,
        dalle?, da?, inizio?""",
    "window_end": """window end, time window to, time window end, time window stop, window to, window close,
        window stop, tw end, tw to, tw close, time window until, latest time, latest, latest arrival,
        latest arrival time, latest delivery, end time, time to, to time, due time, close time, closing time, not after,
        deliver before, deliver by, delivery to, delivery window end, heure fin, fin creneau, creneau fin, fin plage,
        fin fenetre, fenetre fin, au plus tard, heure fermeture, heure limite, zeitfenster bis,
        zeitfenster ende, zeit bis, uhrzeit bis, lieferzeit bis, spatestens, spaetestens, spateste zeit,
        spateste ankunft, endzeit, hora fin, hora final, fin ventana, ventana fin, ventana hasta, fin ventana horaria,
        ventana horaria fin, hora hasta, hora limite, hora cierre, ora fine, orario fine, fine finestra, finestra fine,
        fine fascia, fine fascia oraria, orario chiusura, alle ore, end?, to?, close?, closes?, until?, before?, due?,
        due date?, deadline?, fin?, a?, fermeture?, bis?, ende?, hasta?, cierre?, alle?, fine?, chiusura?, entro?""",
    "window": """window, time window, time windows, delivery window, time slot, creneau, creneau horaire, plage horaire,
        zeitfenster, lieferfenster, ventana horaria, franja horaria, fascia oraria, finestra oraria, opening hours?,
        slot?, hours?, horaires?, offnungszeiten?, horario?, orario?""",
    "is_depot": "is depot, est depot, ist depot, es deposito, depot?, deposito?, lager?, almacen?",
    "window2_start": "window2 start",
    "window2_end": "window2 end",
    "window2": "window2",
    "setup_minutes": """setup minutes, setup?, setup time?, setup duration?, parking time?, rustzeit?,
        temps preparation?, tiempo preparacion?""",
    "stop_type": """stop type?, order type?, type?, kind?, location type?, job type?, task type?, typ?, auftragsart?,
        auftragstyp?, tipo?""",
    "site_id": "order site",
    "load": "load",
    "pickup": "pickup?",
    "skills": SKILLS,
    "vehicle": """vehicle, vehicle id, van, van id, truck, assigned to, assigned vehicle, assigned driver,
        assigned to driver, vehicle code, vehicle name, driver, driver name, vehicule, chauffeur, fahrzeug, fahrer,
        vehiculo, vehiculo id, conductor, veicolo, autista""",
    "priority": "priority, prio, order priority, priorite, prioritat, prioritaet, prioridad, priorita",
}


# What each field fills in, where that is not just itself.
_FILLS = {
    "lat_lon": {"lat", "lon"},
    "lon_lat": {"lat", "lon"},
    "window": {"window_start", "window_end"},
    "window2": {"window2_start", "window2_end"},
    "service_seconds": {"service_minutes"},
    "service_hours": {"service_minutes"},
}


def fills(field: str, heading: str) -> set[str]:
    """No two columns may fill the same, but there may be one for each kind of load."""
    return {f"{field} {kind_in(heading)}"} if field in ("load", "pickup") else _FILLS.get(field, {field})


def _names_places(fields: Collection[str]) -> bool:
    return any(field in fields for field in ("id", "address", "lat_lon", "lon_lat")) or {"lat", "lon"} <= set(fields)


PLACES = Vocabulary(_HEADINGS, _names_places, (IGNORED,))
