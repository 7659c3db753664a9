"""The words of addresses in English, German, Dutch, Finnish, Swedish, French, Portuguese, Spanish and Italian.

They are written as `words.fold` leaves them. In each group every word stands for the first, which is an abbreviation
that several languages may share, or else the word in full.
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

_ENGLISH_KINDS = _short_forms(
    """st street strt, rd road, av avenue ave aven avenu avn avnue, bd boulevard blvd boul boulv, ln lane,
    pl place plaza plz plza, sq square sqr, ct court crt, dr drive drv driv, cres crescent crsent, ter terrace terr tce,
    hwy highway hiway hiwy hway, pkwy parkway pky pkway parkwy, cir circle circ crcl, al alley aly, way wy,
    turnpike tpke tpk trnpk turnpk, expressway expy expwy expw, freeway fwy frwy, trail trl, causeway cswy,
    crossing xing, extension ext extn, bypass byp, trace trce, cove cv, loop, pike"""
)

ENGLISH_KINDS = frozenset(_ENGLISH_KINDS) - {"al"}
"""They end a name, whose house number stands in front. Al is left out, as a word of other languages."""

_OTHER_KINDS = _short_forms(
    """av avenida avda avd avinguda, bd bld bvd, pl pza piazza pzza placa praca pc pca pr, cl close, gdns gardens,
    yd yard, pde parade, cir circus, al alameda all, r rue rua, ch chemin chem, imp impasse, rte route rt, qu quai,
    fbg faubourg fg, crs cours, pass passage psg pasaje, tv travessa trav travesia, lg largo lgo, estr estrada,
    c calle carrer, ps paseo pso passeig, ctra carretera, cno camino, rda ronda, v via, vle viale, cso corso,
    vic vicolo, ple piazzale, bldgs buildings"""
)

STREET_KINDS = ENDINGS | _ENGLISH_KINDS | _OTHER_KINDS

SHORT_KINDS = frozenset(STREET_KINDS.values())

_US_POSTAL_FORMS = _short_forms(
    """annex anx, arcade arc, bayou byu, beach bch, bend bnd, bluff blf, bluffs blfs, bottom btm, branch br, bridge brg,
    broadway bway bdwy, brook brk, canyon cyn, cape cpe, center centre ctr cntr, cliff clf, cliffs clfs, club clb,
    common cmn, commons cmns, corner cor, corners cors, course crse, courts cts, creek crk, crest crst, crossroad xrd,
    curve curv, dale dl, estates ests, falls fls, ferry fry, field fld, fields flds, flats flts, ford frd, forest frst,
    forge frg, fork frk, forks frks, fort ft, garden gdn, gateway gtwy, glen gln, green grn, grove grv,
    harbor harbour hbr, haven hvn, heights hts hgts, hills hls, hollow holw, inlet inlt, island isl, junction jct,
    junior jr, knoll knl, knolls knls, lake lk, lakes lks, landing lndg, lodge ldg, manor mnr, meadow mdw, meadows mdws,
    mill ml, mills mls, mission msn, motorway mtwy, mountain mtn, orchard orch, overpass opas, park pk prk, pine pne,
    pines pnes, plain pln, plains plns, point pt, port prt, prairie prr, ranch rnch, rapids rpds, ridge rdg, river riv,
    shoals shls, shore shr, shores shrs, skyway skwy, spring spg, springs spgs, station stn, stream strm, summit smt,
    throughway thruway trwy, track trak, trafficway trfy, tunnel tunl, underpass upas, valley vly, viaduct vdct,
    view vw, village vlg, vista vis, wells wls"""
)

SHORT_FORMS = STREET_KINDS | _US_POSTAL_FORMS
SHORT_FORMS |= _short_forms(
    """st saint sankt sint ste sainte s san sao santo santa sto sta south sur sud, dr doctor doktor doutor docteur dott,
    prof professor professeur profesor, gen general gal gral generale, mal marechal, pres president presidente pdt,
    eng engenheiro, burg burgemeester burgermeister bgm, kon koning koningin, v van vd,
    n north nord, e east est, w west ouest, ne northeast, nw northwest, se southeast, sw southwest, gt great,
    newyork nyc, gr gross grosse grosser grosses grote grand grande,
    kl klein kleine kleiner kleines, lt little, upr upper, lwr lower, mt mount mont, sra senhora senora, hl hill,
    pohj pohjoinen, et etelainen etel, it itainen, lant lantinen, 1e eerste erste premier, 2e tweede,
    3e derde, 4e vierde"""
)

DIRECTIONS = _short_forms("n north, e east, s south, w west, ne northeast, nw northwest, se southeast, sw southwest")

_COUNTED = [*range(1, 20), *range(20, 100, 10)]


def _counting(text: str) -> dict[str, int]:
    return dict(zip(text.split(), _COUNTED, strict=True))


CARDINALS = _counting(
    """one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen
    eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety"""
)
ORDINALS = _counting(
    """first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth fifteenth
    sixteenth seventeenth eighteenth nineteenth twentieth thirtieth fortieth fiftieth sixtieth seventieth eightieth
    ninetieth"""
)

CROSSING_WORDS = _words("and at x near between btw btwn corner cor ecke esquina angle coin hoek")
"""Between two streets' names, as are the signs & @ + and /."""

SMALL_WORDS = _words(
    "the of and de du des d la le les l da do das dos del dell dall della dello dei degli delle di el los las der"
)
"""Often left out of a name."""

NUMBER_WORDS = _words("no nr n num nro numero number nummer civico hausnummer")
NUMBER_SUFFIXES = _words("bis ter quater 1/2 1/3 1/4 2/3 3/4")

UNIT_WORDS = _words(
    """unit units flat apartment apt suite ste floor fl level room shop office offices stall kiosk dock gate block box
    bldg flr rm dept ofc lot spc trlr ph penthouse bsmt basement lbby pmb rear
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
