import pytest
from django.urls import reverse

from routing.formats.model_file import read_model
from routing.jobs import run_pending
from routing.models import TrainedModel
from tests.factories import make_list, make_model
from tests.pages.forms import visit

pytestmark = pytest.mark.django_db


def test_a_model_is_trained_shown_and_downloaded(client, city):
    make_list(city)
    page = visit(client, "model-new", city.pk).press("Start training", customers=5, days=12, start="9:00")
    model = TrainedModel.objects.get()
    assert "Training on 12 days" in page.text
    assert client.get(reverse("model-download", args=[model.pk])).status_code == 404
    run_pending()
    fitted = read_model(client.get(reverse("model-download", args=[model.pk])).content, "model.json")
    text = visit(client, "model-detail", model.pk).text
    assert fitted.start == 540
    assert "Past lists1 Drawn days11" in text
    assert all(f"{zone.mae:.2f}" in text for zone in fitted.zones)
    assert all(f"K = {count}" in text for count in fitted.r2_by_zones)


def test_the_page_says_plainly_whether_the_model_beats_the_mean(client):
    model = make_model(days=10)
    remarks = ["no better than each zone's mean", "adds little or nothing", "Train on more days"]
    for r2, days, said in ((-0.2, 60, remarks[:2]), (0.6, 60, []), (0.6, 1, remarks[2:])):
        model.data |= {"r2_by_zones": [[count, r2] for count, _ in model.data["r2_by_zones"]], "held_out_days": days}
        model.save()
        text = visit(client, "model-detail", model.pk).text
        assert [remark for remark in remarks if remark in text] == said


def test_too_few_days_are_refused_in_the_form(client, city):
    assert "Training takes 10 to" in visit(client, "model-new", city.pk).press("Start training", days=2).text
    assert not TrainedModel.objects.exists()
