"""What a city sets for its drivers' phones: the proof that it asks for, and links that last."""

from typing import Literal

from django.http import HttpRequest, HttpResponse
from ninja import Field, Router, Schema
from ninja.errors import HttpError

from routing.api.common import Body, find
from routing.api.today import LinkIn
from routing.models import City, ProofRules
from routing.services.driving import lasting_links
from routing.services.driving.lasting_links import VanLink
from routing.services.driving.proof_expiry import rules_of
from routing.services.driving.proofs import set_rules

router = Router(tags=["Drivers' phones"])


class ProofRulesIn(Body):
    required: list[Literal["name", "signature", "photo", "note"]] | None = None
    keep_days: int | None = Field(default=None, description="Names and images older than this are deleted.")


class ProofRulesOut(Schema):
    required: list[str]
    keep_days: int


class LastingLinkOut(Schema):
    vehicle: str
    url: str | None = Field(description="Null while the van has none.")

    @staticmethod
    def resolve_url(link: VanLink, context: dict[str, HttpRequest]) -> str | None:
        return context["request"].build_absolute_uri(link.path) if link.path else None


@router.get("/cities/{int:pk}/proof", response=ProofRulesOut)
def get_proof_rules(request: HttpRequest, pk: int) -> ProofRules:
    return rules_of(find(City, pk).pk)


@router.patch("/cities/{int:pk}/proof", response=ProofRulesOut)
def change_proof_rules(request: HttpRequest, pk: int, body: ProofRulesIn) -> ProofRules:
    return set_rules(find(City, pk), body.required, body.keep_days)


@router.get("/cities/{int:pk}/links", response=list[LastingLinkOut])
def list_lasting_links(request: HttpRequest, response: HttpResponse, pk: int) -> list[VanLink]:
    if not request.can_write:  # type: ignore[attr-defined]
        raise HttpError(403, "A link can tick stops off, so a read-only account gets none.")
    response["Cache-Control"] = "no-store"
    return lasting_links.lasting_links_of(find(City, pk))


@router.post("/cities/{int:pk}/links/renew", response=LastingLinkOut)
def renew_lasting_link(request: HttpRequest, pk: int, body: LinkIn) -> VanLink:
    """Makes the van's lasting link. An older one stops working."""
    return lasting_links.renew_lasting_link(find(City, pk), body.vehicle)


@router.post("/cities/{int:pk}/links/revoke", response=LastingLinkOut)
def revoke_lasting_link(request: HttpRequest, pk: int, body: LinkIn) -> VanLink:
    return lasting_links.revoke_lasting_link(find(City, pk), body.vehicle)
