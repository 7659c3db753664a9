"""The kinds of job. `routing.jobs` claims a job, calls its handler and stores what comes back."""

from routing.jobs import handler
from routing.services.cities import geocoder
from routing.services.plans import scenarios, solving, what_if
from routing.services.profiles import imports, learning, versions
from routing.services.regulars import cost
from routing.services.research import experiments, training
from routing.services.tracking import sending

handler("run")(solving.perform_run)
handler("baseline")(scenarios.find_baseline)
handler("bound")(scenarios.find_bound)
handler("afresh")(cost.compare_afresh)
handler("sweep")(what_if.perform_sweep)
handler("van-counts")(what_if.perform_count)
handler("import-roads")(versions.import_roads)
handler("read-file")(imports.read_file)
handler("learn")(learning.perform_learning)
handler("geocode")(geocoder.ask)
handler("mail")(sending.send_mails)
handler("train")(training.train)
handler("label-days")(training.label_days)
handler("experiment")(experiments.conduct)
handler("experiment-day")(experiments.conduct_day)
