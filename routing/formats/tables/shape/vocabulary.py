"""The headings of a travel-time table."""

from routing.formats.columns.headings import Meaning, Vocabulary, heading_key, heading_words

# Words that say how a site is named, the best first.
_NAMED_BY = heading_words(
    "id code codigo codice no nr num number index idx ref key site stop node location loc place point punto "
    "customer client cliente kunde zone name nom nombre nome ort address adresse direccion"
)
_STATISTICS = heading_words("total mean avg average median est estimated expected leg trip value p50")
BY_WORDS = 2000
"""Headings that are known only by their words rank from here."""

_DAYS = """date, departure date, travel date, datum, fecha, weekday, day of week, dow, day, day type, jour,
    jour semaine, wochentag, tag, dia, dia semana, giorno"""
_UNITS = "time unit, duration unit, travel time unit, unit, units, uom, unite, einheit, unidad, unita"
_PERIODS = "period, periode, periodo, interval, slot"
# Each with the likeliest first.
DAY_HEADINGS, UNIT_HEADINGS, PERIOD_HEADINGS = (
    [heading_key(heading) for heading in headings.split(",")] for headings in (_DAYS, _UNITS, _PERIODS)
)


class _LegVocabulary(Vocabulary):
    def meaning(self, heading: str) -> Meaning | None:
        """`destino_id` is `destino`, but gives way to any heading that is known whole."""
        if whole := super().meaning(heading):
            return whole
        words = heading_words(heading)
        for spare, fields in ((_NAMED_BY, ("from", "to")), (_STATISTICS, ("minutes",))):
            rest = super().meaning(" ".join(word for word in words if word not in spare))
            if rest and rest.field in fields:
                rank = min((_NAMED_BY.index(word) for word in words if word in _NAMED_BY), default=0)
                return rest._replace(rank=BY_WORDS + 100 * rank + rest.rank + (1000 if rest.weak else 0))
        return None


LEGS = _LegVocabulary(
    {
        "from": """from, origin, from id, origin id, from site, from location, source, source id, start id, de, origine,
            depuis, von, quelle, desde, origen, da, start?, depart?, partenza?, src?, orig?, origem?,
            input id?""",
        "to": """to, destination, to id, destination id, to site, to location, dest, target, target id, end id, vers, a,
            nach, ziel, hasta, destino, destinazione, end?, arrivee?, bis?, arrivo?, dst?""",
        "departure": """departure, departure time, depart at, departs, start time, time of day, heure depart, abfahrt,
            abfahrtszeit, startzeit, uhrzeit, salida, hora salida, ora partenza, orario partenza, time?, hour?, heure?,
            zeit?, hora?, ora?, orario?, timestamp?, datetime?, dep time?, hour of day?, time period?, time slot?,
            time band?, zeitraum?, franja horaria?, tranche horaire?, fascia oraria?""",
        "minutes": """minutes, travel time, duration, travel duration, travel minutes, drive time, driving time,
            travel seconds, seconds, duree, temps trajet, temps parcours, duree trajet, secondes, minuten, fahrzeit,
            fahrtzeit, reisezeit, dauer, sekunden, minutos, duracion, tiempo viaje, segundos, minuti, durata,
            tempo percorrenza, secondi, duration in traffic, travel time in traffic, mean travel time,
            average travel time, avg travel time, min?, mins?, temps?, tiempo?, tempo?""",
    },
    lambda fields: "from" in fields and "to" in fields,
)
