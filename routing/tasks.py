"""The kinds of job. `routing.jobs` claims a job, calls its handler and stores what comes back."""

from routing.jobs import handler
from routing.services.cities import geocoder
from routing.services.plans import scenarios, solving, sweeps, van_counts
from routing.services.profiles import imports as profile_imports
from routing.services.profiles import learning
from routing.services.profiles import versions as profiles
from routing.services.research import experiments, training

handler("run")(solving.perform_run)
handler("baseline")(scenarios.find_baseline)
handler("bound")(scenarios.find_bound)
handler("sweep")(sweeps.perform_sweep)
handler("van-counts")(van_counts.perform_count)
handler("import-roads")(profiles.import_roads)
handler("read-file")(profile_imports.read_file)
handler("learn")(learning.perform_learning)
handler("geocode")(geocoder.ask)
handler("train")(training.train)
handler("label-days")(training.label_days)
handler("experiment")(experiments.conduct)
handler("experiment-day")(experiments.conduct_day)
