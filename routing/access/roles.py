"""An administrator is a Django superuser, a planner is in the group "planners", and any other account is read-only."""

from django.contrib.auth.models import Group, User
from django.db.models import TextChoices

PLANNERS = "planners"


class Role(TextChoices):
    READ_ONLY = "read-only", "Read-only"
    PLANNER = "planner", "Planner"
    ADMIN = "admin", "Administrator"


def role_of(user: User) -> Role:
    if user.is_superuser:
        return Role.ADMIN
    return Role.PLANNER if any(group.name == PLANNERS for group in user.groups.all()) else Role.READ_ONLY


def set_role(user: User, role: str) -> None:
    user.is_superuser = role == Role.ADMIN
    user.save()
    planners, _ = Group.objects.get_or_create(name=PLANNERS)
    if role == Role.PLANNER:
        user.groups.add(planners)
    else:
        user.groups.remove(planners)
