"""The words of addresses in English, German, Dutch, Finnish, Swedish, French, Portuguese, Spanish and Italian.

They are written as `words.fold` leaves them. In each group every word stands for the first, which is an abbreviation
that several languages may share.
"""


def _short_forms(groups: str) -> dict[str, str]:
    return {word: group.split()[0] for group in groups.split(",") for word in group.split()}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


ENDINGS = _short_forms(
    """st strasse str straat, pl platz plein plats, wg weg, g gasse gatan gata gade, k katu, t tie, v vagen vag vej,
    ln laan, al allee, gr gracht, kj kuja, dm damm, sgl singel, stwg steenweg"""
)
"""Kinds of street that are written in one word with the name, as in Marktstraße."""

STREET_KINDS = ENDINGS | _short_forms(
    """st street, rd road, av avenue ave avenida avda avd avinguda, bd boulevard blvd boul bld bvd, ln lane,
    pl place plaza plz pza piazza pzza placa praca pc pca pr, sq square, ct court crt, dr drive, cres crescent,
    ter terrace terr tce, cl close, gdns gardens, yd yard, hwy highway, pkwy parkway, pde parade, cir circus circle,
    al alley alameda all, r rue rua, ch chemin chem, imp impasse, rte route, qu quai, fbg faubourg fg, crs cours,
    pass passage psg pasaje, tv travessa trav travesia, lg largo lgo, estr estrada, c calle carrer,
    ps paseo pso passeig, ctra carretera, cno camino, rda ronda,
    v via, vle viale, cso corso, vic vicolo, ple piazzale, bldgs buildings"""
)

SHORT_KINDS = frozenset(STREET_KINDS.values())

SHORT_FORMS = STREET_KINDS | _short_forms(
    """st saint sankt sint ste sainte s san sao santo santa sto sta south sur sud, dr doctor doktor doutor docteur dott,
    prof professor professeur profesor, gen general gal gral generale, mal marechal, pres president presidente pdt,
    eng engenheiro, burg burgemeester burgermeister bgm, kon koning koningin, v van vd, n north, e east, w west,
    ne northeast, nw northwest, se southeast, sw southwest, gt great,
    gr gross grosse grosser grosses grote grand grande,
    kl klein kleine kleiner kleines, lt little, upr upper, lwr lower, mt mount mont, sra senhora senora, hl hill,
    pohj pohjoinen, et etelainen etel, it itainen, lant lantinen, 1e first erste premier, 2e second tweede,
    3e third derde, 4e fourth vierde, 5e fifth, 6e sixth, 7e seventh, 8e eighth, 9e ninth, 10e tenth"""
)

SMALL_WORDS = _words(
    "the of and de du des d la le les l da do das dos del dell dall della dello dei degli delle di el los las der"
)
"""Often left out of a name."""

NUMBER_WORDS = _words("no nr n num nro numero number nummer civico hausnummer")
NUMBER_SUFFIXES = _words("bis ter quater")

UNIT_WORDS = _words(
    """unit units flat apartment apt suite ste floor fl level room shop office offices stall kiosk dock gate block box
    wohnung whg etage stock og eg ug top tur halle raum zimmer gebaude geb hinterhaus krs kerros as asunto lh rappu
    porras vaning lgh tr appartement appt app bat batiment esc escalier porte bureau andar piso loja sala apto ap
    bloco esq dto dir planta puerta local izq dcha bajo piano scala interno int verdieping bus hs"""
)
"""A number beside one of these is not the house's."""

BUILDING_WORDS = _words("house building tower centre center haus talo hus huis residence edificio palazzo")

CITY_WORDS = _words("city greater borough stadt ville ciudad cidade citta")

COUNTRIES = _words(
    """uk gb unitedkingdom greatbritain england scotland wales ireland us usa unitedstates canada australia de d germany
    deutschland at austria osterreich ch switzerland schweiz suisse nl netherlands thenetherlands nederland be belgium
    belgie belgique fi finland suomi se sweden sverige dk denmark danmark norway norge fr france pt portugal br brazil
    brasil es spain espana it italy italia"""
)
