"""The kinds of job. `routing.jobs` claims a job, calls its handler and stores what comes back."""

from routing.jobs import handler
from routing.services import (
    experiments,
    geocoder,
    learning,
    profile_imports,
    profiles,
    runs,
    scenarios,
    sweeps,
    training,
    van_counts,
)

handler("run")(runs.perform_run)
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
