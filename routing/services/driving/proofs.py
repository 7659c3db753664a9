"""Proof of delivery: a name, a signature and photos beside a tick."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Prefetch
from django.urls import reverse

from routing.engine.errors import InputError
from routing.formats.images import cleaned_image
from routing.models import City, CustomerList, Proof, ProofImage, ProofRules, Tick
from routing.models.proof import SIGNATURE
from routing.services.driving.links import Link
from routing.services.driving.proof_expiry import rules_of

MOST_PHOTOS = 4
LONGEST_KEPT_DAYS = 3650


@dataclass(frozen=True)
class ProofSummary:
    name: str
    signature_url: str
    """A path that the firm can open. Empty without a signature."""
    photo_urls: list[str]
    awaited: int = 0
    """Images that are still on the phone."""
    refused: int = 0
    """Images that could not be read."""
    erased: bool = False
    """There was proof, but its time is up."""


def proofs_of(customer_list: CustomerList, vehicle: str | None = None) -> dict[int, ProofSummary]:
    """By the id of the tick, for those that have any."""
    images = Prefetch("images", ProofImage.objects.defer("content"))
    proofs = Proof.objects.filter(tick__customer_list=customer_list).prefetch_related(images)
    if vehicle is not None:
        proofs = proofs.filter(tick__vehicle=vehicle)
    return {proof.tick_id: _summary(proof) for proof in proofs}


def set_rules(city: City, required: Iterable[str] | None = None, keep_days: int | None = None) -> ProofRules:
    """What is not given stays."""
    rules = rules_of(city.pk)
    wanted = set(rules.required if required is None else required)
    days = rules.keep_days if keep_days is None else keep_days
    if not 1 <= days <= LONGEST_KEPT_DAYS:
        raise InputError(f"Proof can be kept for 1 to {LONGEST_KEPT_DAYS:,} days.")
    changed = {"required": [part for part in ProofRules.Part.values if part in wanted], "keep_days": days}
    return ProofRules.objects.update_or_create(city=city, defaults=changed)[0]


def add_proof(tick: Tick, name: str, signature: bool, photos: int) -> None:
    """The images follow, each with `store_image`."""
    parts = [SIGNATURE] if signature else []
    parts += [f"photo-{number}" for number in range(1, photos + 1)]
    if name or parts:
        proof = Proof.objects.create(tick=tick, name=name)
        ProofImage.objects.bulk_create(ProofImage(proof=proof, part=part) for part in parts)


def image_of(link: Link, tap: str, part: str) -> ProofImage | None:
    """One that a tap of this van and day has announced."""
    customer_list = link.customer_list
    ticks = customer_list.ticks.filter(date=customer_list.date, vehicle=link.vehicle, key=tap)
    return ProofImage.objects.filter(proof__tick__in=ticks, part=part).first()


def store_image(image: ProofImage, content: bytes) -> None:
    """The first that can be read stays, however often it is sent. Raises `InputError`, which leaves the tick alone."""
    if image.state == ProofImage.State.STORED:
        return
    missing = ProofImage.objects.filter(pk=image.pk).exclude(state=ProofImage.State.STORED)
    try:
        cleaned = cleaned_image(content, signature=image.part == SIGNATURE)
    except InputError:
        missing.update(state=ProofImage.State.REFUSED)
        raise
    missing.update(state=ProofImage.State.STORED, content=cleaned)


def _summary(proof: Proof) -> ProofSummary:
    images = proof.images.all()
    states = [image.state for image in images]
    urls = {each.part: reverse("proof-image", args=[each.pk]) for each in images if each.state == each.State.STORED}
    signature_url = urls.pop(SIGNATURE, "")
    return ProofSummary(
        proof.name,
        signature_url,
        list(urls.values()),
        awaited=states.count(ProofImage.State.AWAITED),
        refused=states.count(ProofImage.State.REFUSED),
        erased=proof.erased,
    )
