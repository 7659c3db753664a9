from collections.abc import Sequence

from django.db import transaction

from routing.engine.errors import InputError
from routing.models import Profile, Traffic
from routing.services.cities.address_books import copy_addresses
from routing.services.profiles.versions import add_version, knows_signals, new_profile, ready_traffic, store_blob


@transaction.atomic
def copy_profile(original: Profile, name: str, weekdays: Sequence[int] = (), preset: str = "") -> Profile:
    """The copy has files of its own. For roads, a preset takes the place of its speeds, measured and learned too."""
    traffic, profile = ready_traffic(original), new_profile(original.city, name, weekdays)
    settings, blobs = traffic.settings, {"data": traffic.data, "measured": traffic.measured}
    if preset:
        from routing.traffic.roads import RoadSpeeds

        if traffic.kind != Traffic.Kind.ROADS:
            raise InputError(f"A preset is for roads profiles, and {original.name} is not one.")
        settings, blobs["measured"] = RoadSpeeds.from_json({"preset": preset}, knows_signals(traffic)).to_json(), None
    files = {field: store_blob(profile, blob.content()) for field, blob in blobs.items() if blob}
    kept = {
        "summary": traffic.summary,
        "warnings": traffic.warnings,
        "correction": None if preset else traffic.correction,
    }
    add_version(profile, traffic.kind, settings, **kept, **files)
    copy_addresses(original, profile)
    return profile
