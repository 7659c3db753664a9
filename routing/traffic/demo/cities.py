from dataclasses import dataclass

import numpy as np

from routing.engine.model.geometry import to_coordinates
from routing.engine.model.place import DEPOT, Place
from routing.traffic.demo.congestion import DemoSource, Jam

_TRADES = ("Bakery", "Café", "Pharmacy", "Florist", "Grocer", "Bookshop", "Hotel", "Clinic", "Bike shop", "Office")


@dataclass(frozen=True)
class DemoCity:
    name: str
    depot: Place
    centre: tuple[float, float]
    centre_metres: float
    districts: dict[str, tuple[float, float]]
    district_metres: float
    jams: tuple[Jam, ...]
    start: float = 8 * 60.0

    def source(self) -> DemoSource:
        return DemoSource(self.centre, self.centre_metres, self.jams)

    def sites(self, count: int, seed: int = 0) -> list[Place]:
        """The depot, then `count` made-up sites scattered over the districts."""
        random = np.random.default_rng(seed)
        districts = list(self.districts.items())
        sites = [self.depot]
        for number in range(1, count + 1):
            district, middle = districts[random.integers(len(districts))]
            angle, distance = random.uniform(0, 2 * np.pi), self.district_metres * np.sqrt(random.random())
            lat, lon = to_coordinates(distance * np.array([np.cos(angle), np.sin(angle)]), np.array(middle))
            sites.append(
                Place(
                    f"{self.name[0]}{number:03d}",
                    name=f"{_TRADES[random.integers(len(_TRADES))]}, {district}",
                    lat=round(float(lat), 5),
                    lon=round(float(lon), 5),
                    service_minutes=float(random.integers(1, 5)),
                )
            )
        return sites


LONDON = DemoCity(
    "London",
    Place(DEPOT, name="Depot, Park Royal", lat=51.529, lon=-0.268),
    centre=(51.513, -0.120),
    centre_metres=3500,
    districts={
        "Acton": (51.510, -0.265),
        "Bethnal Green": (51.527, -0.058),
        "Bloomsbury": (51.522, -0.125),
        "Brixton": (51.462, -0.115),
        "Camberwell": (51.474, -0.092),
        "Camden": (51.540, -0.143),
        "Clapham": (51.463, -0.140),
        "Clerkenwell": (51.524, -0.104),
        "Earl's Court": (51.492, -0.194),
        "Hackney": (51.546, -0.056),
        "Holloway": (51.556, -0.117),
        "Islington": (51.538, -0.102),
        "Kilburn": (51.541, -0.197),
        "Marylebone": (51.518, -0.152),
        "Notting Hill": (51.514, -0.203),
        "Peckham": (51.472, -0.067),
        "Shepherd's Bush": (51.505, -0.227),
        "Shoreditch": (51.525, -0.079),
        "Walworth": (51.490, -0.092),
        "Willesden": (51.548, -0.232),
    },
    district_metres=950,
    jams=(
        Jam(51.520, -0.085, 2200, hour=9, delay=1.2),
        Jam(51.514, -0.150, 1800, hour=13, delay=1.0),
        Jam(51.466, -0.110, 2500, hour=15.5, delay=1.1),
        Jam(51.550, -0.120, 2500, hour=11, delay=0.8),
    ),
)

PARIS = DemoCity(
    "Paris",
    Place(DEPOT, name="Depot, Pantin", lat=48.899, lon=2.405),
    centre=(48.862, 2.342),
    centre_metres=2500,
    districts={
        "Alésia": (48.828, 2.327),
        "Bastille": (48.855, 2.374),
        "Batignolles": (48.886, 2.317),
        "Belleville": (48.872, 2.381),
        "Butte-aux-Cailles": (48.828, 2.350),
        "Gambetta": (48.866, 2.402),
        "Jaurès": (48.883, 2.369),
        "Malakoff": (48.818, 2.299),
        "Marais": (48.862, 2.361),
        "Montmartre": (48.887, 2.341),
        "Montparnasse": (48.843, 2.324),
        "Montreuil": (48.861, 2.441),
        "Mouffetard": (48.841, 2.349),
        "Nation": (48.848, 2.396),
        "Opéra": (48.872, 2.333),
        "Ternes": (48.879, 2.295),
        "Vaugirard": (48.839, 2.299),
        "Victor Hugo": (48.868, 2.283),
    },
    district_metres=650,
    jams=(
        Jam(48.874, 2.298, 1700, hour=9, delay=1.2),
        Jam(48.858, 2.365, 1400, hour=12.5, delay=1.1),
        Jam(48.832, 2.325, 1900, hour=11, delay=0.9),
        Jam(48.888, 2.355, 1600, hour=16, delay=1.0),
    ),
)

CITIES = {"london": LONDON, "paris": PARIS}
