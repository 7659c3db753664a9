"""Proof of delivery: a name, a signature and photos beside a tick."""

from dataclasses import dataclass

from django.db.models import Prefetch
from django.urls import reverse

from routing.models import CustomerList, Proof, ProofImage
from routing.models.proof import SIGNATURE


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


def proofs_of(customer_list: CustomerList) -> dict[int, ProofSummary]:
    """By the id of the tick, for those that have any."""
    images = Prefetch("images", ProofImage.objects.defer("content"))
    proofs = Proof.objects.filter(tick__customer_list=customer_list).prefetch_related(images)
    return {proof.tick_id: _summary(proof) for proof in proofs}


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
