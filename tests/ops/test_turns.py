from routing.jobs.claims import claim_next
from routing.jobs.execution import execute
from routing.models import Job, TrainedModel
from routing.services.cities import demo
from routing.services.research.training import start_training
from tests.factories import make_city


def test_a_planners_training_goes_ahead_of_the_demos(db, monkeypatch):
    monkeypatch.setattr(demo, "SITES", 120)
    demo.install()
    for _ in TrainedModel.objects.all():
        execute(claim_next("background", "test"))
    city = make_city()
    own = start_training(city, city.profiles.get(), customers=5, days=60)
    execute(claim_next("background", "test"))
    parts = list(own.job.parts.values_list("pk", flat=True))
    assert len(parts) > 1
    assert [claim_next("background", "test").job_id for _ in parts] == parts
    assert Job.objects.get(pk=claim_next("background", "test").job_id).kind == "label-days"
